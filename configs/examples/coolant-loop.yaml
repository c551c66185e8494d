# A problem to start from. Its figures are illustrative: put in your own, then run `rrap solve` on this file.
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
  mission_time: 1 y         # a reliability is the chance to last this long without a repair
  max_units: 4

# rrap chooses x, the number of units in each subsystem. Give one unit's mtbf, failure_rate or fit from its datasheet,
# or its reliability. A bare time is in hours. The list can also be a spreadsheet: `subsystems: parts.csv`.
subsystems:
  - name: pump
    common_cause: 2%        # this share of a pump's failures stops all the pumps
    parts:                  # a catalogue, from which rrap also chooses the part
      - {name: basic, mtbf: 80000 h, cost: 400, weight: 12}
      - {name: sealed, mtbf: 290000 h, cost: 750, weight: 14}
  - {name: mains, mtbf: 20 y, cost: 150, weight: 3}
  - {name: battery, mtbf: 6 y, cost: 220, weight: 9, redundancy: standby, switch: 0.99}
  - {name: sensor, mtbf: 50 y, cost: 90, weight: 0.5, required: 2}   # two must work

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
    design_life: 10         # years, say. Write `10 y` here and `40000/y` below to add a `discount_rate: 5%`.
    downtime_cost: 40000    # of a whole year's outage
    replacement_factor: 1.5 # what a replacement costs, relative to the first price

# If failed units are repaired while the system runs, judge its availability instead: put `mttr: 8 h` under defaults,
# remove switch, and add a case such as `uptime: {maximize: availability}`. `rrap solve chiller-plant` shows one.
