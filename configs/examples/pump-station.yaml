# An illustrative example: the figures are invented, and describe no real product.
format: 1
title: Water pumping station (illustrative)
structure:
  series:
    - screen
    - pumps
    - parallel: [grid, generator]
    - controller
defaults:
  max_units: 4
subsystems: pump-station.csv
resources:
  cost: {limit: 90000}
  floor: {use: area * x, limit: 40}
cases:
  reliability: {maximize: reliability}
  cost: {minimize: cost, target: 0.99}
  tco:
    minimize: tco
    ignore_limits: [cost]
    design_life: 20
    downtime_cost: 150000
    replacement_factor: 1.5
published:
  - name: As built
    x: [{bar: 1}, {standard: 3}, 1, 1, 1]
