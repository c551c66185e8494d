# A large benchmark of the field. The figures are second-hand, from the code listing named under source.
format: 1
name: series20
title: Twenty subsystems in series
source: github.com/Mariosth1/RRAP_ALG
structure: series
defaults:
  cost: tillman             # unit price: alpha * (-mission_time / ln r)^beta
  beta: 1.5
  mission_time: 1000
  min_reliability: 0.5
  max_reliability: 0.999999
  max_units: 10
subsystems:
  - {name: 1, alpha: 0.6e-5, v: 2, w: 8}
  - {name: 2, alpha: 0.1e-5, v: 5, w: 9}
  - {name: 3, alpha: 1.2e-5, v: 5, w: 6}
  - {name: 4, alpha: 0.3e-5, v: 4, w: 10}
  - {name: 5, alpha: 2.9e-5, v: 4, w: 8}
  - {name: 6, alpha: 1.7e-5, v: 1, w: 9}
  - {name: 7, alpha: 2.6e-5, v: 1, w: 9}
  - {name: 8, alpha: 2.5e-5, v: 4, w: 7}
  - {name: 9, alpha: 1.3e-5, v: 4, w: 9}
  - {name: 10, alpha: 1.8e-5, v: 3, w: 8}
  - {name: 11, alpha: 2.4e-5, v: 3, w: 9}
  - {name: 12, alpha: 1.3e-5, v: 1, w: 8}
  - {name: 13, alpha: 1.2e-5, v: 1, w: 7}
  - {name: 14, alpha: 2.1e-5, v: 3, w: 10}
  - {name: 15, alpha: 0.9e-5, v: 4, w: 6}
  - {name: 16, alpha: 1.3e-5, v: 5, w: 7}
  - {name: 17, alpha: 1.9e-5, v: 1, w: 7}
  - {name: 18, alpha: 2.7e-5, v: 4, w: 8}
  - {name: 19, alpha: 2.8e-5, v: 2, w: 9}
  - {name: 20, alpha: 1.5e-5, v: 1, w: 9}
resources:
  volume: {use: v * x^2, limit: 600}
  cost: {use: cost * (x + exp(x/4)), limit: 700}
  weight: {use: w * x * exp(x/4), limit: 900}
cases:
  reliability: {maximize: reliability}
comparison:
  caveat: The figures are second-hand, and were not checked against the paper.
