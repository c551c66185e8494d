# P3 with cold spares, behind a switch that works all mission with chance 0.99. All else is as in ../p3.yaml.
format: 1
name: p3-standby
title: Bridge system with cold spares
source: Kanagaraj and Jawahar (2011), with cold spares
structure:
  paths: [[1, 2], [3, 4], [1, 4, 5], [2, 3, 5]]
defaults:
  cost: tillman
  beta: 1.5
  mission_time: 1000
  min_reliability: 1.0e-6
  max_reliability: 0.999999
  redundancy: standby
  switch: 0.99
subsystems:
  - {name: 1, alpha: 2.330e-5, v: 1, w: 7}
  - {name: 2, alpha: 1.450e-5, v: 2, w: 8}
  - {name: 3, alpha: 0.541e-5, v: 3, w: 8}
  - {name: 4, alpha: 8.050e-5, v: 4, w: 6}
  - {name: 5, alpha: 1.950e-5, v: 2, w: 9}
resources:
  volume:
    use: v * x^2
    limit: 110
  cost:
    use: cost * (x + exp(x/4))
    limit: 175
  weight:
    use: w * x * exp(x/4)
    limit: 200
cases:
  reliability: {maximize: reliability}
