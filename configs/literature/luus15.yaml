format: 1
name: luus15
title: Fifteen subsystems in series
source: Luus (1975)
structure: series
subsystems:
  - {name: 1, reliability: 0.9, cost: 5, weight: 8}
  - {name: 2, reliability: 0.75, cost: 4, weight: 9}
  - {name: 3, reliability: 0.65, cost: 9, weight: 6}
  - {name: 4, reliability: 0.8, cost: 7, weight: 7}
  - {name: 5, reliability: 0.85, cost: 7, weight: 8}
  - {name: 6, reliability: 0.93, cost: 5, weight: 8}
  - {name: 7, reliability: 0.78, cost: 6, weight: 9}
  - {name: 8, reliability: 0.66, cost: 9, weight: 6}
  - {name: 9, reliability: 0.78, cost: 4, weight: 7}
  - {name: 10, reliability: 0.91, cost: 5, weight: 8}
  - {name: 11, reliability: 0.79, cost: 6, weight: 9}
  - {name: 12, reliability: 0.77, cost: 7, weight: 7}
  - {name: 13, reliability: 0.67, cost: 9, weight: 6}
  - {name: 14, reliability: 0.79, cost: 8, weight: 5}
  - {name: 15, reliability: 0.67, cost: 6, weight: 7}
resources:
  cost: {limit: 400}
  weight: {limit: 414}
cases:
  r: {maximize: reliability}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Luus, printed: {as reported: {reliability: 0.945613}}}
