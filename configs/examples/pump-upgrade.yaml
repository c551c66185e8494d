# An illustrative example: the figures are invented, and describe no real product.
# Two old pumps are there, and are no longer made. New pumps are listed first, so they take the duty.
format: 1
title: Upgrade of a pumping station (illustrative)
defaults: {max_units: 2}
subsystems:
  - {name: rake, installed: 1, mtbf: 2 y, mttr: 10 h, cost: 45000, repair_cost: 2000, area: 8}
  - name: pump
    load: 500 l/s
    max_units: 4
    mixing: true
    redundancy: standby
    crews: 1
    parts:
      - {name: new, capacity: 350 l/s, mtbf: 4 y, mttr: 2 d, cost: 80000, repair_cost: 6000, area: 4}
      - {name: old, capacity: 250 l/s, installed: 2, at_most: 2, mtbf: 10 mo, mttr: 4 d, cost: 0, repair_cost: 8500, area: 6}
  - {name: switchgear, installed: 1, mtbf: 25 y, mttr: 3 d, cost: 70000, repair_cost: 15000, area: 3}
resources:
  cost: {limit: 200000}
  area: {limit: 32}
cases:
  tco: {minimize: tco, measure: availability, design_life: 20 y, downtime_cost: 1500/h, discount_rate: 4%}
