# Problem P3 of the paper: eq. 17 to 19 and Table 1. docs/paper.md gives the evidence for each inferred value.
format: 1
name: p3
title: Complex (bridge) system
source: Kanagaraj and Jawahar (2011)
structure:
  paths: [[1, 2], [3, 4], [1, 4, 5], [2, 3, 5]]
defaults:
  cost: tillman             # unit price: alpha * (-mission_time / ln r)^beta
  beta: 1.5
  mission_time: 1000
  min_reliability: 1.0e-6   # the paper allows any r in (0, 1)
  max_reliability: 0.999999
subsystems:                 # Table 1; v is its column headed w v^2
  - {name: 1, alpha: 2.330e-5, v: 1, w: 7}
  - {name: 2, alpha: 1.450e-5, v: 2, w: 8}
  - {name: 3, alpha: 0.541e-5, v: 3, w: 8}
  - {name: 4, alpha: 8.050e-5, v: 4, w: 6}
  - {name: 5, alpha: 1.950e-5, v: 2, w: 9}
resources:
  volume:                   # g1
    use: v * x^2
    limit: 110
  cost:                     # g2, the procurement cost
    use: cost * (x + exp(x/4))
    limit: 175
  weight:                   # g3
    use: w * x * exp(x/4)
    limit: 200
cases:
  reliability: {maximize: reliability}
  cost:
    minimize: cost
    target: 0.999           # inferred: it reproduces the printed design
    ignore_limits: [cost]
    inferred: [target]
  tco: &tco                 # reproduces the paper's numbers
    minimize: tco
    target: 0.9998896375    # inferred: the printed TCO design is the reliability optimum again
    ignore_limits: [cost]
    design_life: 1          # inferred: only the product with downtime_cost can be recovered, from P1
    downtime_cost: 5000
    replacement_factor: 0   # inferred: the printed figures hold no replacement cost
    replacement: system
    inferred: [target, design_life, downtime_cost, replacement_factor]
  tco-replacement:          # the model as the paper writes it
    <<: *tco
    replacement_factor: 1.5 # inferred: the middle of the paper's range of 1 to 2
comparison:
  reference: tco
  reference_design: TCO based
# As printed, misprints included: `rrap audit` finds them. Numbers in square brackets are the paper's references.
published:
  - name: Hikita et al. [15]
    x: [3, 3, 2, 3, 2]
    r: [0.814483, 0.821383, 0.896151, 0.713091, 0.814091]
    printed:
      Table 6: {reliability: 0.99978937, mpi: 47.58, slack: {volume: 18, cost: 1.854075, weight: 4.264770}}
  - name: Hsieh et al. [19]
    x: [3, 3, 3, 3, 1]
    r: [0.814090, 0.864614, 0.890291, 0.701190, 0.734731]
    printed:
      Table 6: {reliability: 0.99987916, mpi: 8.63, slack: {volume: 18, cost: 0.376347, weight: 4.264770}}
  - name: Gen and Yun [21]
    x: [3, 3, 3, 3, 1]
    r: [0.808258, 0.866742, 0.861513, 0.716608, 0.766894]
    printed:
      Table 6: {reliability: 0.999889, mpi: 0.54, slack: {volume: 18, weight: 4.264770}}
  - name: Chen [18]
    x: [3, 3, 3, 3, 1]
    r: [0.812485, 0.867661, 0.861221, 0.713852, 0.756699]
    printed:
      Table 6: {reliability: 0.9998892, mpi: 0.35, slack: {volume: 18, cost: 0.001494, weight: 4.264770}}
  - name: Chen [20]
    x: [3, 3, 3, 3, 1]
    r: [0.815878, 0.868265, 0.859217, 0.711529, 0.752922]
    printed:
      Table 6: {reliability: 0.9998893, mpi: 0.23, slack: {volume: 18, cost: 0, weight: 4.264770}}
  - name: R based
    x: [3, 3, 2, 4, 1]
    r: [0.8280840, 0.8578051, 0.9142417, 0.6481475, 0.7041650]
    printed:
      Table 6: {reliability: 0.9998896, mpi: 0, slack: {volume: 5, cost: -0.00002, weight: 1.56047}}
  - name: C based
    case: cost
    x: [3, 3, 3, 3, 1]
    r: [0.7454456, 0.8084230, 0.7928609, 0.5929169, 0.6709976]
    printed:
      Table 6: {reliability: 0.9989999, mpi: 88.96, slack: {volume: 18, cost: 79.5119, weight: 4.2647}}
  - name: TCO based
    case: tco
    x: [3, 3, 2, 4, 1]
    r: [0.8280864, 0.8578048, 0.9142407, 0.6481462, 0.7041618]
    printed:
      Table 6: {reliability: 0.9998896, slack: {volume: 5, cost: 0, weight: 1.56047}}
