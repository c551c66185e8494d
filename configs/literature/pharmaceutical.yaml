# The figures are second-hand, from github.com/Mariosth1/RRAP_ALG, and are not checked against the paper.
format: 1
name: pharmaceutical
title: Pharmaceutical plant
source: Garg and Sharma (2013)
structure: series
defaults:
  cost: tillman             # unit price: alpha * (-mission_time / ln r)^beta
  beta: 1.5
  mission_time: 1000
  min_reliability: 0.5
  max_reliability: 0.999999
  max_units: 10
subsystems:
  - {name: 1, alpha: 0.61136e-5, v: 4, w: 9}
  - {name: 2, alpha: 4.032464e-5, v: 5, w: 7}
  - {name: 3, alpha: 3.578225e-5, v: 3, w: 5}
  - {name: 4, alpha: 3.654303e-5, v: 2, w: 9}
  - {name: 5, alpha: 1.163718e-5, v: 3, w: 9}
  - {name: 6, alpha: 2.966955e-5, v: 4, w: 10}
  - {name: 7, alpha: 2.045865e-5, v: 1, w: 6}
  - {name: 8, alpha: 2.649522e-5, v: 1, w: 5}
  - {name: 9, alpha: 1.982908e-5, v: 4, w: 8}
  - {name: 10, alpha: 3.516724e-5, v: 4, w: 6}
resources:
  volume: {use: v * x^2, limit: 289}
  cost: {use: cost * (x + exp(x/4)), limit: 553}
  weight: {use: w * x * exp(x/4), limit: 483}
cases:
  reliability: {maximize: reliability}
comparison:
  caveat: The figures are second-hand, and were not checked against the paper.
published:
  - name: Garg and Sharma
    printed:
      as reported: {reliability: 0.956021}
