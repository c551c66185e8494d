format: 1
name: coit-smith1996
title: Two k-out-of-n catalogues, least cost
source: Coit and Smith (1996)
structure: series
defaults:
  max_units: 8
  mixing: true
subsystems:
  - name: 1
    required: 4
    parts:
      - {name: 1, reliability: 0.981, cost: 95, weight: 52}
      - {name: 2, reliability: 0.933, cost: 86, weight: 94}
      - {name: 3, reliability: 0.73, cost: 80, weight: 32}
      - {name: 4, reliability: 0.72, cost: 75, weight: 92}
      - {name: 5, reliability: 0.708, cost: 61, weight: 41}
      - {name: 6, reliability: 0.699, cost: 45, weight: 33}
      - {name: 7, reliability: 0.655, cost: 40, weight: 98}
      - {name: 8, reliability: 0.622, cost: 36, weight: 96}
      - {name: 9, reliability: 0.604, cost: 31, weight: 83}
      - {name: 10, reliability: 0.352, cost: 26, weight: 66}
  - name: 2
    required: 2
    parts:
      - {name: 1, reliability: 0.931, cost: 137, weight: 83}
      - {name: 2, reliability: 0.917, cost: 132, weight: 96}
      - {name: 3, reliability: 0.885, cost: 127, weight: 94}
      - {name: 4, reliability: 0.857, cost: 122, weight: 93}
      - {name: 5, reliability: 0.836, cost: 100, weight: 95}
      - {name: 6, reliability: 0.811, cost: 59, weight: 63}
      - {name: 7, reliability: 0.612, cost: 54, weight: 65}
      - {name: 8, reliability: 0.432, cost: 41, weight: 49}
      - {name: 9, reliability: 0.389, cost: 36, weight: 33}
      - {name: 10, reliability: 0.339, cost: 30, weight: 51}
resources:
  cost: {}
  weight: {}
cases:
  c1: {minimize: cost, target: 0.975, limits: {weight: 650}}
  c2: {minimize: cost, target: 0.975, limits: {weight: 600}}
  c3: {minimize: cost, target: 0.975, limits: {weight: 550}}
  c4: {minimize: cost, target: 0.95, limits: {weight: 600}}
  c5: {minimize: cost, target: 0.95, limits: {weight: 550}}
  c6: {minimize: cost, target: 0.95, limits: {weight: 500}}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Coit and Smith (c1), case: c1, printed: {as reported: {cost: 727}}}
  - {name: Coit and Smith (c2), case: c2, printed: {as reported: {cost: 736}}}
  - {name: Coit and Smith (c3), case: c3, printed: {as reported: {cost: 747}}}
  - {name: Coit and Smith (c4), case: c4, printed: {as reported: {cost: 656}}}
  - {name: Coit and Smith (c5), case: c5, printed: {as reported: {cost: 661}}}
  - {name: Coit and Smith (c6), case: c6, printed: {as reported: {cost: 661}}}
