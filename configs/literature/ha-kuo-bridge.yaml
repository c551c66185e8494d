format: 1
name: ha-kuo-bridge
title: Bridge with given units
source: Ha and Kuo (2006)
structure: {paths: [[1, 2], [3, 4], [1, 5, 4], [3, 5, 2]]}
subsystems:
  - {name: 1, reliability: 0.7, cost: 2}
  - {name: 2, reliability: 0.85, cost: 3}
  - {name: 3, reliability: 0.75, cost: 2}
  - {name: 4, reliability: 0.8, cost: 3}
  - {name: 5, reliability: 0.9, cost: 1}
resources:
  cost: {limit: 20}
cases:
  r: {maximize: reliability}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Ha and Kuo, printed: {as reported: {reliability: 0.993216}}}
