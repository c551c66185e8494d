# Spares and lives of release 1.1.0. load, capacity, installed, start and running are figures of this file's own.
format: 1
name: figures
defaults: {mission_time: 2000 h, max_units: 4, load: 2, capacity: 3, installed: 1, start: 5, running: 7}
subsystems:
  - {name: fan, mtbf: 9000, redundancy: [active, standby], switch: 0.95, dormancy: 0.1, cost: 4}
  - {name: seal, life: weibull, shape: 2, scale: 8000, cost: 2, min_units: 0, load: 5}
  - {name: cell, life: gamma, shape: 2, scale: 3000, redundancy: standby, cost: 3}
  - {name: lamp, fit: 90000, redundancy: mixed, required: 2, switch: 0.9, cost: 1}
  - name: relay
    mixing: true
    parts: [{name: plain, unreliability: 0.1, cost: 1}, {name: sealed, reliability: 0.97, cost: 3, capacity: 1}]
resources:
  cost: {limit: 32}
  power: {use: (load + capacity) * x + installed * start + running, limit: 140}
cases:
  best: {maximize: reliability}
  cheapest: {minimize: cost, target: 0.9}
