format: 1
name: berman-ashrafi
title: Three catalogues, each part used once at most
source: Berman and Ashrafi (1993)
structure: series
defaults:
  mixing: true
subsystems:
  - name: 1
    parts:
      - {name: 1, reliability: 0.9, cost: 3, at_most: 1}
      - {name: 2, reliability: 0.8, cost: 1, at_most: 1}
      - {name: 3, reliability: 0.85, cost: 2, at_most: 1}
  - name: 2
    parts:
      - {name: 1, reliability: 0.95, cost: 3, at_most: 1}
      - {name: 2, reliability: 0.8, cost: 2, at_most: 1}
      - {name: 3, reliability: 0.85, cost: 1, at_most: 1}
  - name: 3
    parts:
      - {name: 1, reliability: 0.98, cost: 3, at_most: 1}
      - {name: 2, reliability: 0.94, cost: 2, at_most: 1}
resources:
  cost: {limit: 10}
cases:
  r: {maximize: reliability}
comparison:
  caveat: The figures are those of MINLPLib's st_e29, and were not checked against the paper.
published:
  - {name: Berman and Ashrafi, printed: {as reported: {reliability: 0.9434705}}}
