# An illustrative example: the figures are invented, and describe no real product.
# A high-pressure trip. rrap chooses the channels, the valve and the test intervals. Rates are of dangerous failures.
format: 1
title: High-pressure trip loop (illustrative)
defaults: {max_units: 3, mttr: 8 h}
subsystems:
  - {name: transmitter, fit: 900, coverage: 70%, common_cause: 5%, cost: 2800, test_cost: 300, proof_test: [1 y, 2 y, 4 y]}
  - {name: logic, fit: 1200, coverage: 99%, common_cause: 2%, cost: 22000, test_cost: 900, proof_test: [2 y, 4 y]}
  - name: valve
    common_cause: 10%
    test_cost: 2500
    proof_test: [6 mo, 1 y, 2 y, 4 y]
    parts:
      - {name: ball, fit: 2800, cost: 12000}
      - {name: monitored, fit: 2800, coverage: 60%, cost: 17000}
cases:
  sil2: {minimize: tco, target: SIL 2, design_life: 15 y, downtime_cost: 0/h, discount_rate: 6%}
  sil3: {minimize: tco, target: SIL 3, design_life: 15 y, downtime_cost: 0/h, discount_rate: 6%}
