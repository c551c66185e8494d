# Written by `python -m benchmarks.plants`.
format: 1
name: plant-030
title: Series, r chosen
source: Drawn at random, with seed 30
structure: series
defaults: {cost: tillman, beta: 1.5, mission_time: 1000, min_reliability: 0.5, max_reliability: 0.999, max_units: 6}
subsystems:
- {name: 1, alpha: 1.8e-05, v: 2, w: 4}
- {name: 2, alpha: 2.6e-05, v: 2, w: 5}
- {name: 3, alpha: 1.1e-05, v: 4, w: 10}
- {name: 4, alpha: 1.4e-05, v: 5, w: 10}
- {name: 5, alpha: 6.7e-06, v: 1, w: 5}
- {name: 6, alpha: 4.8e-05, v: 3, w: 10}
- {name: 7, alpha: 7.3e-05, v: 4, w: 7}
- {name: 8, alpha: 3.7e-06, v: 1, w: 9}
- {name: 9, alpha: 2.7e-05, v: 4, w: 7}
- {name: 10, alpha: 2.7e-05, v: 4, w: 10}
- {name: 11, alpha: 4.3e-06, v: 3, w: 6}
- {name: 12, alpha: 4.6e-05, v: 5, w: 5}
- {name: 13, alpha: 3.9e-06, v: 2, w: 6}
- {name: 14, alpha: 3.8e-05, v: 3, w: 9}
- {name: 15, alpha: 8.1e-06, v: 3, w: 5}
- {name: 16, alpha: 2.5e-05, v: 3, w: 10}
- {name: 17, alpha: 6.8e-05, v: 3, w: 4}
- {name: 18, alpha: 6.5e-05, v: 5, w: 7}
- {name: 19, alpha: 1.5e-05, v: 5, w: 5}
- {name: 20, alpha: 6.9e-06, v: 4, w: 8}
- {name: 21, alpha: 2.9e-05, v: 5, w: 7}
- {name: 22, alpha: 1.2e-05, v: 2, w: 5}
- {name: 23, alpha: 1.0e-05, v: 3, w: 9}
- {name: 24, alpha: 2.3e-05, v: 3, w: 6}
- {name: 25, alpha: 2.3e-05, v: 2, w: 9}
- {name: 26, alpha: 2.5e-05, v: 4, w: 6}
- {name: 27, alpha: 1.6e-05, v: 4, w: 10}
- {name: 28, alpha: 1.7e-05, v: 2, w: 8}
- {name: 29, alpha: 4.4e-06, v: 2, w: 4}
- {name: 30, alpha: 1.8e-05, v: 2, w: 6}
resources:
  volume: {use: v * x^2, limit: 1320}
  cost: {use: cost * (x + exp(x/4)), limit: 1800}
  weight: {use: w * x * exp(x/4), limit: 1980}
cases:
  reliability: {maximize: reliability}
