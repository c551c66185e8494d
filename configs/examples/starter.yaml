# A small problem whose units have mission reliabilities. Its figures are illustrative.
# coolant-loop.yaml, which `rrap init` writes, is a like system from MTBFs.
# docs/problem-files.md in rrap's repository describes every field.
format: 1
title: Coolant loop

# How the subsystems combine. Groups nest: series, parallel, or {at_least: 2, of: [a, b, c]}.
# Leave this out for a plain series.
structure:
  series:
    - pump
    - parallel: [mains, battery]
    - sensor

# Fields that every subsystem shares, unless it has its own.
defaults:
  max_units: 4

# rrap chooses x, the number of units in each subsystem. A reliability is one unit's, over one mission.
# The list can also be a spreadsheet: `subsystems: parts.csv`.
subsystems:
  - name: pump
    parts:                  # a catalogue, from which rrap also chooses the part
      - {name: basic, reliability: 0.90, cost: 400, weight: 12}
      - {name: sealed, reliability: 0.97, cost: 750, weight: 14}
  - {name: mains, reliability: 0.95, cost: 150, weight: 3}
  - {name: battery, reliability: 0.85, cost: 220, weight: 9, redundancy: standby, switch: 0.99}
  - {name: sensor, reliability: 98%, cost: 90, weight: 0.5, required: 2}   # two must work

# A subsystem uses `cost * x` of cost and `weight * x` of weight, unless a resource has its own formula in `use`.
resources:
  cost: {limit: 2500}
  weight: {limit: 55}

# The questions to answer. Choose one with --case.
cases:
  reliability:              # the most reliable design within the limits
    maximize: reliability
  cost:                     # the cheapest design that reaches a target
    minimize: cost
    target: 0.995
  tco:                      # the least total cost of ownership
    minimize: tco
    ignore_limits: [cost]
    design_life: 10         # years, say
    downtime_cost: 40000    # of a whole year's outage
    replacement_factor: 1.5 # what a replacement costs, relative to the first price
