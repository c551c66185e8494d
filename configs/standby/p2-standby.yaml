# P2 with cold spares, behind a switch that works all mission with chance 0.99. All else is as in ../p2.yaml.
format: 1
name: p2-standby
title: Series-parallel system with cold spares
source: Kanagaraj and Jawahar (2011), with cold spares
structure:
  parallel:
    - series: [1, 2]
    - series: [{parallel: [3, 4]}, 5]
defaults:
  cost: tillman
  beta: 1.5
  mission_time: 1000
  min_reliability: 1.0e-6
  max_reliability: 0.999999
  redundancy: standby
  switch: 0.99
subsystems:
  - {name: 1, alpha: 2.500e-5, v: 2, w: 3.5}
  - {name: 2, alpha: 1.450e-5, v: 4, w: 4.0}
  - {name: 3, alpha: 0.541e-5, v: 5, w: 4.0}
  - {name: 4, alpha: 0.541e-5, v: 8, w: 3.5}
  - {name: 5, alpha: 2.100e-5, v: 4, w: 4.5}
resources:
  volume:
    use: v * x^2
    limit: 180
  cost:
    use: cost * (x + exp(x/4))
    limit: 175
  weight:
    use: w * x * exp(x/4)
    limit: 100
cases:
  reliability: {maximize: reliability}
