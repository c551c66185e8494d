# An illustrative example: the figures are invented, and describe no real product.
# Which sizes carry the load, and how many spares each gets. A generator may fail to start.
format: 1
title: Data centre cooling and power (illustrative)
structure:
  series:
    - parallel: [utility, generator]
    - chiller
    - air handler
defaults: {max_units: 6}
subsystems:
  - {name: utility, availability: 99%, cost: 0, max_units: 1}  # a weak grid
  - name: generator
    load: 1500 kW
    redundancy: standby
    start: 98%
    crews: 1
    parts:
      - {name: 800 kW, capacity: 800 kW, mtbf: 1800 h, mttr: 18 h, cost: 240000, running_cost: 6000/y}
      - {name: 1600 kW, capacity: 1600 kW, mtbf: 1400 h, mttr: 26 h, cost: 430000, running_cost: 9000/y}
  - name: chiller
    load: 1200 kW
    common_cause: 1%
    parts:
      - {name: small, capacity: 320 kW, mtbf: 3 y, mttr: 30 h, cost: 78000, repair_cost: 3500}
      - {name: medium, capacity: 600 kW, mtbf: 2.5 y, mttr: 40 h, cost: 120000, repair_cost: 6000}
      - {name: large, capacity: 1250 kW, mtbf: 2 y, mttr: 60 h, cost: 235000, repair_cost: 11000}
  - {name: air handler, load: 1200 kW, capacity: 400 kW, mtbf: 5 y, mttr: 8 h, cost: 26000, repair_cost: 900}
resources:
  cost: {limit: 1300000}
cases:
  cost: {minimize: cost, measure: availability, target: 99.99%}
  tco: {minimize: tco, measure: availability, design_life: 15 y, downtime_cost: 20000/h, discount_rate: 7%}
