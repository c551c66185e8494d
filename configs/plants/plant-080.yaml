# Written by `python -m benchmarks.plants`.
format: 1
name: plant-080
title: Small groups under repair
source: Drawn at random, with seed 80
structure:
  series:
  - at_least: 1
    of: [1, 2]
  - at_least: 2
    of: [3, 4, 5]
  - at_least: 2
    of: [6, 7, 8]
  - paths:
    - [9, 10]
    - [11, 12]
    - [9, 12, 13]
    - [10, 11, 13]
  - at_least: 1
    of: [14, 15]
  - at_least: 2
    of: [16, 17, 18]
  - at_least: 1
    of: [19, 20]
  - at_least: 2
    of: [21, 22, 23]
  - paths:
    - [24, 25]
    - [26, 27]
    - [24, 27, 28]
    - [25, 26, 28]
  - paths:
    - [29, 30]
    - [31, 32]
    - [29, 32, 33]
    - [30, 31, 33]
  - paths:
    - [34, 35]
    - [36, 37]
    - [34, 37, 38]
    - [35, 36, 38]
  - paths:
    - [39, 40]
    - [41, 42]
    - [39, 42, 43]
    - [40, 41, 43]
  - 44
  - 45
  - paths:
    - [46, 47]
    - [48, 49]
    - [46, 49, 50]
    - [47, 48, 50]
  - at_least: 2
    of: [51, 52, 53]
  - 54
  - at_least: 2
    of: [55, 56, 57]
  - paths:
    - [58, 59]
    - [60, 61]
    - [58, 61, 62]
    - [59, 60, 62]
  - 63
  - at_least: 1
    of: [64, 65]
  - 66
  - paths:
    - [67, 68]
    - [69, 70]
    - [67, 70, 71]
    - [68, 69, 71]
  - 72
  - at_least: 1
    of: [73, 74]
  - 75
  - 76
  - 77
  - 78
  - at_least: 1
    of: [79, 80]
defaults: {crews: 1, max_units: 5}
subsystems:
- {name: 1, mtbf: 1500, mttr: 49, cost: 140, weight: 43}
- {name: 2, mtbf: 7700, mttr: 35, cost: 99, weight: 55}
- {name: 3, mtbf: 7700, mttr: 58, cost: 36, weight: 720}
- {name: 4, mtbf: 8900, mttr: 47, cost: 220, weight: 100}
- {name: 5, mtbf: 580, mttr: 31, cost: 210, weight: 11}
- {name: 6, mtbf: 580, mttr: 38, cost: 92, weight: 10}
- {name: 7, mtbf: 18000, mttr: 119, cost: 360, weight: 510}
- {name: 8, mtbf: 14000, mttr: 103, cost: 69, weight: 21}
- {name: 9, mtbf: 2500, mttr: 80, cost: 480, weight: 330}
- {name: 10, mtbf: 650, mttr: 25, cost: 62, weight: 33}
- {name: 11, mtbf: 1800, mttr: 97, cost: 120, weight: 200}
- {name: 12, mtbf: 20000, mttr: 60, cost: 150, weight: 950}
- {name: 13, mtbf: 4000, mttr: 99, cost: 340, weight: 72}
- {name: 14, mtbf: 1400, mttr: 72, cost: 38, weight: 59}
- {name: 15, mtbf: 520, mttr: 117, cost: 810, weight: 14}
- {name: 16, mtbf: 1100, mttr: 39, cost: 44, weight: 39}
- {name: 17, mtbf: 1800, mttr: 75, cost: 21, weight: 17}
- {name: 18, mtbf: 7000, mttr: 29, cost: 380, weight: 22}
- {name: 19, mtbf: 19000, mttr: 20, cost: 86, weight: 520}
- {name: 20, mtbf: 10000, mttr: 96, cost: 260, weight: 720}
- {name: 21, mtbf: 1000, mttr: 104, cost: 730, weight: 16}
- {name: 22, mtbf: 4600, mttr: 106, cost: 560, weight: 940}
- {name: 23, mtbf: 1400, mttr: 87, cost: 44, weight: 47}
- {name: 24, mtbf: 14000, mttr: 34, cost: 45, weight: 470}
- {name: 25, mtbf: 5200, mttr: 69, cost: 380, weight: 980}
- {name: 26, mtbf: 2300, mttr: 74, cost: 11, weight: 200}
- {name: 27, mtbf: 530, mttr: 44, cost: 77, weight: 25}
- {name: 28, mtbf: 5400, mttr: 119, cost: 180, weight: 39}
- {name: 29, mtbf: 13000, mttr: 115, cost: 44, weight: 290}
- {name: 30, mtbf: 18000, mttr: 114, cost: 130, weight: 240}
- {name: 31, mtbf: 2500, mttr: 35, cost: 21, weight: 320}
- {name: 32, mtbf: 510, mttr: 70, cost: 39, weight: 460}
- {name: 33, mtbf: 4300, mttr: 92, cost: 29, weight: 14}
- {name: 34, mtbf: 680, mttr: 87, cost: 89, weight: 21}
- {name: 35, mtbf: 1500, mttr: 38, cost: 18, weight: 87}
- {name: 36, mtbf: 990, mttr: 97, cost: 34, weight: 180}
- {name: 37, mtbf: 730, mttr: 21, cost: 290, weight: 64}
- {name: 38, mtbf: 2400, mttr: 88, cost: 29, weight: 520}
- {name: 39, mtbf: 1600, mttr: 91, cost: 16, weight: 12}
- {name: 40, mtbf: 5900, mttr: 55, cost: 360, weight: 16}
- {name: 41, mtbf: 12000, mttr: 49, cost: 700, weight: 23}
- {name: 42, mtbf: 4100, mttr: 112, cost: 640, weight: 240}
- {name: 43, mtbf: 19000, mttr: 38, cost: 110, weight: 13}
- {name: 44, mtbf: 790, mttr: 12, cost: 86, weight: 590}
- {name: 45, mtbf: 1100, mttr: 103, cost: 160, weight: 22}
- {name: 46, mtbf: 5000, mttr: 91, cost: 22, weight: 39}
- {name: 47, mtbf: 20000, mttr: 76, cost: 610, weight: 24}
- {name: 48, mtbf: 1500, mttr: 19, cost: 590, weight: 110}
- {name: 49, mtbf: 930, mttr: 77, cost: 240, weight: 52}
- {name: 50, mtbf: 2400, mttr: 95, cost: 38, weight: 32}
- {name: 51, mtbf: 750, mttr: 64, cost: 11, weight: 13}
- {name: 52, mtbf: 670, mttr: 107, cost: 140, weight: 18}
- {name: 53, mtbf: 14000, mttr: 85, cost: 35, weight: 16}
- {name: 54, mtbf: 600, mttr: 40, cost: 40, weight: 320}
- {name: 55, mtbf: 1500, mttr: 59, cost: 46, weight: 51}
- {name: 56, mtbf: 15000, mttr: 47, cost: 30, weight: 20}
- {name: 57, mtbf: 5200, mttr: 60, cost: 16, weight: 25}
- {name: 58, mtbf: 8500, mttr: 70, cost: 51, weight: 19}
- {name: 59, mtbf: 7800, mttr: 28, cost: 14, weight: 13}
- {name: 60, mtbf: 3100, mttr: 40, cost: 27, weight: 17}
- {name: 61, mtbf: 700, mttr: 47, cost: 280, weight: 87}
- {name: 62, mtbf: 12000, mttr: 82, cost: 160, weight: 48}
- {name: 63, mtbf: 3000, mttr: 72, cost: 17, weight: 17}
- {name: 64, mtbf: 780, mttr: 25, cost: 780, weight: 430}
- {name: 65, mtbf: 6800, mttr: 30, cost: 740, weight: 180}
- {name: 66, mtbf: 2900, mttr: 45, cost: 11, weight: 970}
- {name: 67, mtbf: 610, mttr: 55, cost: 190, weight: 48}
- {name: 68, mtbf: 19000, mttr: 45, cost: 22, weight: 26}
- {name: 69, mtbf: 830, mttr: 78, cost: 36, weight: 34}
- {name: 70, mtbf: 1100, mttr: 26, cost: 38, weight: 18}
- {name: 71, mtbf: 1000, mttr: 65, cost: 130, weight: 330}
- {name: 72, mtbf: 1800, mttr: 55, cost: 58, weight: 19}
- {name: 73, mtbf: 12000, mttr: 84, cost: 24, weight: 530}
- {name: 74, mtbf: 1700, mttr: 98, cost: 990, weight: 530}
- {name: 75, mtbf: 2900, mttr: 74, cost: 77, weight: 93}
- {name: 76, mtbf: 15000, mttr: 98, cost: 280, weight: 500}
- {name: 77, mtbf: 5300, mttr: 89, cost: 94, weight: 12}
- {name: 78, mtbf: 2100, mttr: 20, cost: 87, weight: 12}
- {name: 79, mtbf: 4200, mttr: 54, cost: 27, weight: 720}
- {name: 80, mtbf: 10000, mttr: 52, cost: 110, weight: 35}
resources:
  cost: {limit: 35760}
  weight: {limit: 37640}
cases:
  availability: {maximize: availability}
