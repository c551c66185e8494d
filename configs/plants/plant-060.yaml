# Written by `python -m benchmarks.plants`.
format: 1
name: plant-060
title: Small groups with spares
source: Drawn at random, with seed 60
structure:
  series:
  - at_least: 1
    of: [1, 2]
  - at_least: 2
    of: [3, 4, 5]
  - at_least: 1
    of: [6, 7]
  - paths:
    - [8, 9]
    - [10, 11]
    - [8, 11, 12]
    - [9, 10, 12]
  - at_least: 1
    of: [13, 14]
  - at_least: 1
    of: [15, 16]
  - paths:
    - [17, 18]
    - [19, 20]
    - [17, 20, 21]
    - [18, 19, 21]
  - paths:
    - [22, 23]
    - [24, 25]
    - [22, 25, 26]
    - [23, 24, 26]
  - paths:
    - [27, 28]
    - [29, 30]
    - [27, 30, 31]
    - [28, 29, 31]
  - at_least: 2
    of: [32, 33, 34]
  - 35
  - at_least: 1
    of: [36, 37]
  - 38
  - paths:
    - [39, 40]
    - [41, 42]
    - [39, 42, 43]
    - [40, 41, 43]
  - 44
  - paths:
    - [45, 46]
    - [47, 48]
    - [45, 48, 49]
    - [46, 47, 49]
  - 50
  - at_least: 1
    of: [51, 52]
  - at_least: 2
    of: [53, 54, 55]
  - at_least: 2
    of: [56, 57, 58]
  - at_least: 1
    of: [59, 60]
defaults: {mission_time: 1000, max_units: 8}
subsystems:
- {name: 1, mtbf: 21000, redundancy: standby, dormancy: 0.2, cost: 160, weight: 16}
- {name: 2, mtbf: 9900, required: 2, cost: 140, weight: 39}
- {name: 3, mtbf: 8300, redundancy: standby, switch: 0.99, cost: 760, weight: 18}
- {name: 4, mtbf: 60000, common_cause: 0.005, cost: 26, weight: 460}
- {name: 5, mtbf: 7200, redundancy: mixed, switch: 0.98, cost: 18, weight: 43}
- {name: 6, mtbf: 18000, redundancy: standby, switch: 0.99, cost: 450, weight: 200}
- {name: 7, mtbf: 4400, redundancy: standby, dormancy: 0.2, cost: 15, weight: 22}
- {name: 8, mtbf: 13000, redundancy: standby, switch: 0.99, cost: 130, weight: 930}
- {name: 9, mtbf: 41000, redundancy: standby, dormancy: 0.2, cost: 480, weight: 22}
- {name: 10, mtbf: 34000, common_cause: 0.005, cost: 770, weight: 100}
- {name: 11, mtbf: 24000, redundancy: standby, switch: 0.99, cost: 76, weight: 950}
- {name: 12, mtbf: 6000, common_cause: 0.005, cost: 28, weight: 130}
- {name: 13, mtbf: 21000, required: 2, cost: 92, weight: 11}
- {name: 14, mtbf: 67000, common_cause: 0.005, cost: 140, weight: 350}
- {name: 15, mtbf: 36000, redundancy: standby, switch: 0.99, cost: 14, weight: 56}
- {name: 16, mtbf: 14000, redundancy: standby, dormancy: 0.2, cost: 220, weight: 330}
- {name: 17, mtbf: 22000, required: 2, cost: 47, weight: 180}
- {name: 18, mtbf: 57000, required: 2, cost: 280, weight: 90}
- {name: 19, mtbf: 11000, common_cause: 0.005, cost: 38, weight: 29}
- {name: 20, mtbf: 21000, redundancy: mixed, switch: 0.98, cost: 22, weight: 110}
- {name: 21, mtbf: 8900, redundancy: mixed, switch: 0.98, cost: 13, weight: 490}
- {name: 22, mtbf: 17000, redundancy: standby, switch: 0.99, cost: 43, weight: 280}
- {name: 23, mtbf: 19000, required: 2, cost: 20, weight: 14}
- {name: 24, mtbf: 20000, redundancy: mixed, switch: 0.98, cost: 16, weight: 480}
- {name: 25, mtbf: 21000, common_cause: 0.005, cost: 30, weight: 24}
- {name: 26, mtbf: 22000, common_cause: 0.005, cost: 75, weight: 63}
- {name: 27, mtbf: 22000, required: 2, cost: 23, weight: 53}
- {name: 28, mtbf: 40000, redundancy: standby, dormancy: 0.2, cost: 210, weight: 64}
- {name: 29, mtbf: 23000, redundancy: standby, dormancy: 0.2, cost: 13, weight: 160}
- {name: 30, mtbf: 15000, redundancy: mixed, switch: 0.98, cost: 76, weight: 17}
- {name: 31, mtbf: 4800, redundancy: standby, dormancy: 0.2, cost: 230, weight: 360}
- {name: 32, mtbf: 6700, required: 2, cost: 20, weight: 680}
- {name: 33, mtbf: 23000, required: 2, cost: 340, weight: 180}
- {name: 34, mtbf: 46000, redundancy: standby, switch: 0.99, cost: 710, weight: 79}
- {name: 35, mtbf: 34000, required: 2, cost: 550, weight: 840}
- {name: 36, mtbf: 18000, redundancy: standby, dormancy: 0.2, cost: 14, weight: 220}
- {name: 37, mtbf: 31000, common_cause: 0.005, cost: 380, weight: 31}
- {name: 38, mtbf: 41000, redundancy: mixed, switch: 0.98, cost: 15, weight: 12}
- {name: 39, mtbf: 6400, required: 2, cost: 120, weight: 110}
- {name: 40, mtbf: 33000, redundancy: standby, dormancy: 0.2, cost: 120, weight: 130}
- {name: 41, mtbf: 4900, redundancy: standby, dormancy: 0.2, cost: 120, weight: 26}
- {name: 42, mtbf: 7500, common_cause: 0.005, cost: 69, weight: 13}
- {name: 43, mtbf: 5700, redundancy: standby, dormancy: 0.2, cost: 700, weight: 23}
- {name: 44, mtbf: 29000, redundancy: standby, dormancy: 0.2, cost: 88, weight: 58}
- {name: 45, mtbf: 7400, redundancy: standby, switch: 0.99, cost: 23, weight: 390}
- {name: 46, mtbf: 20000, common_cause: 0.005, cost: 480, weight: 81}
- {name: 47, mtbf: 78000, redundancy: mixed, switch: 0.98, cost: 360, weight: 240}
- {name: 48, mtbf: 11000, common_cause: 0.005, cost: 120, weight: 23}
- {name: 49, mtbf: 14000, common_cause: 0.005, cost: 980, weight: 95}
- {name: 50, mtbf: 10000, redundancy: mixed, switch: 0.98, cost: 610, weight: 14}
- {name: 51, mtbf: 35000, common_cause: 0.005, cost: 210, weight: 750}
- {name: 52, mtbf: 21000, redundancy: standby, switch: 0.99, cost: 930, weight: 490}
- {name: 53, mtbf: 7500, required: 2, cost: 280, weight: 210}
- {name: 54, mtbf: 11000, required: 2, cost: 370, weight: 45}
- {name: 55, mtbf: 30000, redundancy: standby, dormancy: 0.2, cost: 140, weight: 950}
- {name: 56, mtbf: 54000, redundancy: mixed, switch: 0.98, cost: 150, weight: 420}
- {name: 57, mtbf: 35000, required: 2, cost: 490, weight: 16}
- {name: 58, mtbf: 42000, redundancy: standby, dormancy: 0.2, cost: 21, weight: 38}
- {name: 59, mtbf: 9100, redundancy: standby, dormancy: 0.2, cost: 17, weight: 26}
- {name: 60, mtbf: 8800, redundancy: mixed, switch: 0.98, cost: 140, weight: 110}
resources:
  cost: {limit: 46277}
  weight: {limit: 43369}
cases:
  reliability: {maximize: reliability}
