# Its question is the front of cost, weight and reliability, which has 6,112 points.
format: 1
name: cao2013
title: Three catalogues, three objectives
source: Cao, Murat and Chinnam (2013)
structure: series
defaults:
  max_units: 7
  mixing: true
subsystems:
  - name: 1
    parts:
      - {name: 1, reliability: 0.94, cost: 9, weight: 9}
      - {name: 2, reliability: 0.91, cost: 6, weight: 6}
      - {name: 3, reliability: 0.89, cost: 6, weight: 4}
      - {name: 4, reliability: 0.75, cost: 3, weight: 7}
      - {name: 5, reliability: 0.72, cost: 2, weight: 8}
  - name: 2
    parts:
      - {name: 1, reliability: 0.97, cost: 12, weight: 5}
      - {name: 2, reliability: 0.86, cost: 3, weight: 7}
      - {name: 3, reliability: 0.7, cost: 2, weight: 3}
      - {name: 4, reliability: 0.66, cost: 2, weight: 4}
  - name: 3
    parts:
      - {name: 1, reliability: 0.96, cost: 10, weight: 6}
      - {name: 2, reliability: 0.89, cost: 6, weight: 8}
      - {name: 3, reliability: 0.72, cost: 4, weight: 2}
      - {name: 4, reliability: 0.71, cost: 3, weight: 4}
      - {name: 5, reliability: 0.67, cost: 2, weight: 4}
resources:
  cost: {}
  weight: {}
cases:
  r: {maximize: reliability}
comparison:
  caveat: The figures are second-hand, and were not checked against the paper.
