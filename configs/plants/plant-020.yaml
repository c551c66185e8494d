# Written by `python -m benchmarks.plants`.
format: 1
name: plant-020
title: Small groups, r chosen
source: Drawn at random, with seed 20
structure:
  series:
  - paths:
    - [1, 2]
    - [3, 4]
    - [1, 4, 5]
    - [2, 3, 5]
  - at_least: 2
    of: [6, 7, 8]
  - paths:
    - [9, 10]
    - [11, 12]
    - [9, 12, 13]
    - [10, 11, 13]
  - paths:
    - [14, 15]
    - [16, 17]
    - [14, 17, 18]
    - [15, 16, 18]
  - 19
  - 20
defaults: {cost: tillman, beta: 1.5, mission_time: 1000, min_reliability: 0.5, max_reliability: 0.999, max_units: 6}
subsystems:
- {name: 1, alpha: 5.9e-05, v: 5, w: 8}
- {name: 2, alpha: 5.2e-06, v: 3, w: 10}
- {name: 3, alpha: 4.2e-06, v: 2, w: 10}
- {name: 4, alpha: 1.3e-05, v: 2, w: 6}
- {name: 5, alpha: 5.9e-05, v: 2, w: 6}
- {name: 6, alpha: 2.4e-05, v: 5, w: 7}
- {name: 7, alpha: 3.9e-06, v: 3, w: 4}
- {name: 8, alpha: 4.1e-06, v: 1, w: 8}
- {name: 9, alpha: 7.6e-06, v: 4, w: 5}
- {name: 10, alpha: 4.4e-06, v: 1, w: 8}
- {name: 11, alpha: 5.0e-05, v: 2, w: 5}
- {name: 12, alpha: 3.1e-06, v: 4, w: 6}
- {name: 13, alpha: 4.7e-06, v: 4, w: 8}
- {name: 14, alpha: 1.3e-05, v: 1, w: 8}
- {name: 15, alpha: 1.9e-05, v: 3, w: 5}
- {name: 16, alpha: 6.3e-05, v: 5, w: 8}
- {name: 17, alpha: 7.9e-05, v: 3, w: 6}
- {name: 18, alpha: 4.4e-06, v: 4, w: 7}
- {name: 19, alpha: 1.3e-05, v: 5, w: 9}
- {name: 20, alpha: 4.4e-06, v: 5, w: 4}
resources:
  volume: {use: v * x^2, limit: 440}
  cost: {use: cost * (x + exp(x/4)), limit: 600}
  weight: {use: w * x * exp(x/4), limit: 720}
cases:
  reliability: {maximize: reliability}
