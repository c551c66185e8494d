# Problem P2 of the paper: eq. 14 to 16 and Table 2. docs/paper.md gives the evidence for each inferred value.
format: 1
name: p2
title: Series-parallel system
source: Kanagaraj and Jawahar (2011)
structure:
  # Eq. 14 to 16 misplace a bracket. This form reproduces the printed reliabilities.
  parallel:
    - series: [1, 2]
    - series: [{parallel: [3, 4]}, 5]
defaults:
  cost: tillman             # unit price: alpha * (-mission_time / ln r)^beta
  beta: 1.5
  mission_time: 1000
  min_reliability: 1.0e-6   # the paper allows any r in (0, 1)
  max_reliability: 0.999999
subsystems:                 # Table 2; v is its column headed w v^2
  - {name: 1, alpha: 2.500e-5, v: 2, w: 3.5}
  - {name: 2, alpha: 1.450e-5, v: 4, w: 4.0}
  - {name: 3, alpha: 0.541e-5, v: 5, w: 4.0}
  - {name: 4, alpha: 0.541e-5, v: 8, w: 3.5}
  - {name: 5, alpha: 2.100e-5, v: 4, w: 4.5}
resources:
  volume:                   # g1
    use: v * x^2
    limit: 180
  cost:                     # g2, the procurement cost
    use: cost * (x + exp(x/4))
    limit: 175
  weight:                   # g3
    use: w * x * exp(x/4)
    limit: 100
cases:
  reliability: {maximize: reliability}
  cost:
    minimize: cost
    target: 0.999977        # inferred: it reproduces the printed design
    ignore_limits: [cost]
    inferred: [target]
  tco: &tco                 # reproduces the paper's numbers
    minimize: tco
    target: 0.999977        # inferred: the cost case's target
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
    x: [3, 3, 1, 2, 3]
    r: [0.838193, 0.855065, 0.878859, 0.911402, 0.850355]
    printed:
      Table 5: {reliability: 0.99996875, mpi: 26.4, slack: {volume: 53, cost: 0.00000, weight: 7.110849}}
  - name: Hsieh et al. [19]
    x: [2, 2, 2, 2, 4]
    r: [0.785452, 0.842998, 0.885333, 0.917958, 0.870318]
    printed:
      Table 5: {reliability: 0.99997418, mpi: 10.9, slack: {volume: 40, cost: 1.194440, weight: 1.609289}}
  - name: Chen [18]
    x: [2, 2, 2, 2, 4]
    r: [0.812485, 0.843155, 0.897385, 0.894516, 0.870590]
    printed:
      Table 5: {reliability: 0.99997658, mpi: 1.8, slack: {volume: 40, cost: 0.002629, weight: 1.609289}}
  - name: Chen [20]
    x: [2, 2, 2, 2, 4]
    r: [0.819178, 0.844602, 0.895837, 0.895151, 0.868685]
    printed:
      Table 5: {reliability: 0.99997665, mpi: 1.49, slack: {volume: 40, cost: 0, weight: 1.609289}}
  - name: R based
    x: [2, 2, 2, 2, 4]
    r: [0.8195939, 0.8449464, 0.8955445, 0.8955078, 0.8684653]
    printed:
      Table 5: {reliability: 0.9999766, mpi: 1.71, slack: {volume: 40, cost: 0.0000273, weight: 1.609289}}
  - name: C based
    case: cost
    x: [2, 2, 2, 2, 4]
    r: [0.8201181, 0.8453718, 0.8957704, 0.8957704, 0.8687796]
    printed:
      Table 5: {reliability: 0.999977, mpi: 0, slack: {volume: 40, cost: -0.718034, weight: 1.609289}}
  - name: TCO based
    case: tco
    x: [2, 2, 2, 2, 4]
    r: [0.8201181, 0.8453718, 0.8957704, 0.8957704, 0.8687796]
    printed:
      Table 5: {reliability: 0.999977, slack: {volume: 40, cost: -0.718034, weight: 1.609289}}
