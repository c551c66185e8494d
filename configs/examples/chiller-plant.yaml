# An illustrative example: the figures are invented, and describe no real product.
# A plant that is repaired while it runs, and so is judged by its availability. Is the diesel worth having?
format: 1
title: Chilled water plant with repair (illustrative)
structure:
  series:
    - parallel: [grid, diesel]
    - chillers
    - pumps
    - towers
    - controller
defaults:
  max_units: 4
subsystems:
  - {name: grid, failure_rate: 1.2/y, mttr: 3 h, cost: 0, max_units: 1}
  - {name: diesel, mtbf: 2000 h, mttr: 1 d, cost: 85000, repair_cost: 300, running_cost: 2500/y, min_units: 0}
  - name: chillers
    required: 2
    redundancy: standby
    dormancy: 10%
    crews: 1
    common_cause: 2%
    parts:
      - {name: screw, mtbf: 15000 h, mttr: 3 d, cost: 60000, repair_cost: 6000, running_cost: 4000/y}
      - {name: centrifugal, mtbf: 40000 h, mttr: 4 d, cost: 95000, repair_cost: 9000, running_cost: 3000/y}
  - {name: pumps, mtbf: 25000 h, mttr: 16 h, cost: 7000, repair_cost: 900, redundancy: standby, common_cause: 5%}
  - {name: towers, mtbf: 4 y, mttr: 2 d, cost: 22000, repair_cost: 2500, running_cost: 1200/y, required: 2, crews: 1}
  - {name: controller, fit: 4000, mttr: 6 h, cost: 9000, repair_cost: 1500}
resources:
  cost: {limit: 400000}
cases:
  availability: {maximize: availability}
  cost: {minimize: cost, measure: availability, target: 99.99%, ignore_limits: [cost]}
  tco:
    minimize: tco
    measure: availability
    ignore_limits: [cost]
    design_life: 20 y
    downtime_cost: 2000/h
    discount_rate: 6%
published:
  - name: As built
    case: tco
    x: [1, 0, {screw: 2}, 2, 2, 1]
