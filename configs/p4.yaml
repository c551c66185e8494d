# Problem P4 of the paper: eq. 20 to 22 and Table 3. docs/paper.md gives the evidence for each inferred value.
format: 1
name: p4
title: Overspeed protection system
source: Kanagaraj and Jawahar (2011)
structure: series
defaults:
  cost: tillman             # unit price: alpha * (-mission_time / ln r)^beta
  beta: 1.5
  mission_time: 1000
  min_reliability: 0.5
  max_reliability: 0.999999
  max_units: 10
subsystems:                 # Table 3; v is its column headed w v^2
  - {name: 1, alpha: 1.0e-5, v: 1, w: 6}
  - {name: 2, alpha: 2.3e-5, v: 2, w: 6}
  - {name: 3, alpha: 0.3e-5, v: 3, w: 8}
  - {name: 4, alpha: 2.3e-5, v: 2, w: 7}
resources:
  volume:                   # g1
    use: v * x^2
    limit: 250
  cost:                     # g2, the procurement cost
    use: cost * (x + exp(x/4))
    limit: 400
  weight:                   # g3
    use: w * x * exp(x/4)
    limit: 500
cases:
  reliability: {maximize: reliability}
  cost:
    minimize: cost
    target: 0.999955        # inferred: it reproduces the printed design
    ignore_limits: [cost]
    inferred: [target]
  tco: &tco                 # reproduces the paper's numbers
    minimize: tco
    target: 0.999955        # inferred: the cost case's target
    ignore_limits: [cost]
    design_life: 1          # inferred: only the product with downtime_cost can be recovered, from P1
    downtime_cost: 5000
    replacement_factor: 0   # inferred: the printed figures hold no replacement cost
    replacement: subsystem
    inferred: [target, design_life, downtime_cost, replacement_factor]
  tco-replacement:          # the model as the paper writes it
    <<: *tco
    replacement_factor: 1.5 # inferred: the middle of the paper's range of 1 to 2
comparison:
  reference: tco
  reference_design: TCO based
# As printed, misprints included: `rrap audit` finds them. Numbers in square brackets are the paper's references.
published:
  - name: Dhingra [16]
    x: [6, 6, 3, 5]
    r: [0.81604, 0.80309, 0.98364, 0.80373]
    printed:
      Table 7: {reliability: 0.99961, mpi: 88.46, slack: {volume: 65, cost: 0.064, weight: 4.348}}
  - name: Yokota et al. [17]
    x: [3, 6, 3, 5]
    r: [0.965593, 0.760592, 0.972646, 0.804660]
    printed:
      Table 7: {reliability: 0.999468, mpi: 91.54, slack: {volume: 92, cost: -70.7336, weight: 127.5832}}
  - name: Kim and Bae [22]
    x: [5, 5, 5, 5]
    r: [0.895644, 0.885878, 0.912184, 0.887785]
    printed:
      Table 7: {reliability: 0.999945, mpi: 18.18, slack: {volume: 50, cost: 0.9380, weight: 28.8037}}
  - name: Chen [18]
    x: [5, 5, 5, 5]
    r: [0.903800, 0.874992, 0.919898, 0.890609]
    printed:
      Table 7: {reliability: 0.999942, mpi: 22.41, slack: {volume: 50, cost: 0.002152, weight: 28.803701}}
  - name: Chen [20]
    x: [5, 6, 4, 5]
    r: [0.901899, 0.849636, 0.948071, 0.888268]
    printed:
      Table 7: {reliability: 0.999955, mpi: 0, slack: {volume: 55, cost: 0, weight: 24.8019}}
  - name: R based
    x: [5, 6, 4, 5]
    r: [0.9016148, 0.8499211, 0.9481414, 0.8882229]
    printed:
      Table 7: {reliability: 0.9999547, mpi: 0.6, slack: {volume: 55, cost: -0.000078, weight: 24.8019}}
  - name: C based
    case: cost
    x: [5, 6, 4, 5]
    r: [0.9017563, 0.8501080, 0.9482296, 0.8883835]
    printed:
      Table 7: {reliability: 0.999955, mpi: 0, slack: {volume: 55, cost: -0.902779, weight: 24.8019}}
  - name: TCO based
    case: tco
    x: [5, 6, 4, 5]
    r: [0.9017563, 0.8501050, 0.9482296, 0.8883835]
    printed:
      Table 7: {reliability: 0.999955, slack: {volume: 55, cost: -0.902779, weight: 24.8019}}
