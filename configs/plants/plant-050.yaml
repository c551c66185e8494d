# Written by `python -m benchmarks.plants`.
format: 1
name: plant-050
title: Two parallel trains
source: Drawn at random, with seed 50
structure:
  parallel:
  - series: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25]
  - series: [26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50]
defaults: {max_units: 4}
subsystems:
- {name: 1, reliability: 0.973, cost: 34}
- {name: 2, reliability: 0.956, cost: 31}
- {name: 3, reliability: 0.975, cost: 870}
- {name: 4, reliability: 0.9933, cost: 43}
- {name: 5, reliability: 0.95, cost: 15}
- {name: 6, reliability: 0.9916, cost: 450}
- {name: 7, reliability: 0.86, cost: 44}
- {name: 8, reliability: 0.9905, cost: 880}
- {name: 9, reliability: 0.985, cost: 160}
- {name: 10, reliability: 0.961, cost: 190}
- {name: 11, reliability: 0.89, cost: 840}
- {name: 12, reliability: 0.947, cost: 450}
- {name: 13, reliability: 0.926, cost: 190}
- {name: 14, reliability: 0.978, cost: 28}
- {name: 15, reliability: 0.988, cost: 720}
- {name: 16, reliability: 0.946, cost: 16}
- {name: 17, reliability: 0.89, cost: 35}
- {name: 18, reliability: 0.947, cost: 83}
- {name: 19, reliability: 0.987, cost: 26}
- {name: 20, reliability: 0.964, cost: 67}
- {name: 21, reliability: 0.958, cost: 250}
- {name: 22, reliability: 0.919, cost: 510}
- {name: 23, reliability: 0.958, cost: 860}
- {name: 24, reliability: 0.973, cost: 600}
- {name: 25, reliability: 0.92, cost: 430}
- {name: 26, reliability: 0.9923, cost: 140}
- {name: 27, reliability: 0.971, cost: 15}
- {name: 28, reliability: 0.983, cost: 110}
- {name: 29, reliability: 0.9949, cost: 10}
- {name: 30, reliability: 0.963, cost: 66}
- {name: 31, reliability: 0.86, cost: 500}
- {name: 32, reliability: 0.916, cost: 400}
- {name: 33, reliability: 0.989, cost: 280}
- {name: 34, reliability: 0.993, cost: 19}
- {name: 35, reliability: 0.982, cost: 31}
- {name: 36, reliability: 0.9944, cost: 110}
- {name: 37, reliability: 0.87, cost: 14}
- {name: 38, reliability: 0.989, cost: 710}
- {name: 39, reliability: 0.97, cost: 85}
- {name: 40, reliability: 0.979, cost: 440}
- {name: 41, reliability: 0.975, cost: 64}
- {name: 42, reliability: 0.983, cost: 360}
- {name: 43, reliability: 0.9947, cost: 77}
- {name: 44, reliability: 0.956, cost: 10}
- {name: 45, reliability: 0.985, cost: 49}
- {name: 46, reliability: 0.955, cost: 110}
- {name: 47, reliability: 0.973, cost: 40}
- {name: 48, reliability: 0.978, cost: 710}
- {name: 49, reliability: 0.9927, cost: 15}
- {name: 50, reliability: 0.9914, cost: 13}
resources:
  cost: {limit: 26841}
cases:
  reliability: {maximize: reliability}
