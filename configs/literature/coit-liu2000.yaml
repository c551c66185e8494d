format: 1
name: coit-liu2000
title: k out of n, active or on standby
source: Coit and Liu (2000)
structure: series
defaults:
  max_units: 6
subsystems:
  - name: 1
    required: 1
    redundancy: active
    parts:
      - {name: 1, reliability: 0.9, cost: 1, weight: 3}
      - {name: 2, reliability: 0.93, cost: 1, weight: 4}
      - {name: 3, reliability: 0.91, cost: 2, weight: 2}
      - {name: 4, reliability: 0.95, cost: 2, weight: 5}
  - name: 2
    required: 2
    redundancy: active
    parts:
      - {name: 1, reliability: 0.95, cost: 2, weight: 8}
      - {name: 2, reliability: 0.94, cost: 1, weight: 10}
      - {name: 3, reliability: 0.93, cost: 1, weight: 9}
  - name: 3
    required: 1
    redundancy: active
    parts:
      - {name: 1, reliability: 0.85, cost: 2, weight: 7}
      - {name: 2, reliability: 0.9, cost: 3, weight: 5}
      - {name: 3, reliability: 0.87, cost: 1, weight: 6}
      - {name: 4, reliability: 0.92, cost: 4, weight: 4}
  - name: 4
    required: 2
    redundancy: active
    parts:
      - {name: 1, reliability: 0.83, cost: 3, weight: 5}
      - {name: 2, reliability: 0.87, cost: 4, weight: 6}
      - {name: 3, reliability: 0.85, cost: 5, weight: 4}
  - name: 5
    required: 1
    redundancy: active
    parts:
      - {name: 1, reliability: 0.94, cost: 2, weight: 4}
      - {name: 2, reliability: 0.93, cost: 2, weight: 3}
      - {name: 3, reliability: 0.95, cost: 3, weight: 5}
  - name: 6
    required: 2
    redundancy: active
    parts:
      - {name: 1, reliability: 0.99, cost: 3, weight: 5}
      - {name: 2, reliability: 0.98, cost: 3, weight: 4}
      - {name: 3, reliability: 0.97, cost: 2, weight: 5}
      - {name: 4, reliability: 0.96, cost: 2, weight: 4}
  - name: 7
    required: 1
    redundancy: active
    parts:
      - {name: 1, reliability: 0.91, cost: 4, weight: 7}
      - {name: 2, reliability: 0.92, cost: 4, weight: 8}
      - {name: 3, reliability: 0.94, cost: 5, weight: 9}
  - name: 8
    required: 2
    redundancy: standby
    parts:
      - {name: 1, reliability: 0.81, cost: 3, weight: 4}
      - {name: 2, reliability: 0.9, cost: 5, weight: 7}
      - {name: 3, reliability: 0.91, cost: 6, weight: 6}
  - name: 9
    required: 3
    redundancy: standby
    parts:
      - {name: 1, reliability: 0.97, cost: 2, weight: 8}
      - {name: 2, reliability: 0.99, cost: 3, weight: 9}
      - {name: 3, reliability: 0.96, cost: 4, weight: 7}
      - {name: 4, reliability: 0.91, cost: 3, weight: 8}
  - name: 10
    required: 3
    redundancy: standby
    parts:
      - {name: 1, reliability: 0.83, cost: 4, weight: 6}
      - {name: 2, reliability: 0.85, cost: 4, weight: 5}
      - {name: 3, reliability: 0.9, cost: 5, weight: 6}
  - name: 11
    required: 3
    redundancy: standby
    parts:
      - {name: 1, reliability: 0.94, cost: 3, weight: 5}
      - {name: 2, reliability: 0.95, cost: 4, weight: 6}
      - {name: 3, reliability: 0.96, cost: 5, weight: 6}
  - name: 12
    required: 1
    redundancy: standby
    parts:
      - {name: 1, reliability: 0.79, cost: 2, weight: 4}
      - {name: 2, reliability: 0.82, cost: 3, weight: 5}
      - {name: 3, reliability: 0.85, cost: 4, weight: 6}
      - {name: 4, reliability: 0.9, cost: 5, weight: 7}
  - name: 13
    required: 2
    redundancy: standby
    parts:
      - {name: 1, reliability: 0.98, cost: 2, weight: 5}
      - {name: 2, reliability: 0.99, cost: 3, weight: 5}
      - {name: 3, reliability: 0.97, cost: 2, weight: 6}
  - name: 14
    required: 3
    redundancy: standby
    parts:
      - {name: 1, reliability: 0.9, cost: 4, weight: 6}
      - {name: 2, reliability: 0.92, cost: 4, weight: 7}
      - {name: 3, reliability: 0.95, cost: 5, weight: 6}
      - {name: 4, reliability: 0.99, cost: 6, weight: 9}
resources:
  cost: {limit: 130}
  weight: {limit: 170}
cases:
  r: {maximize: reliability}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Coit and Liu, printed: {as reported: {reliability: 0.4466}}}
