# An illustrative example: the figures are invented, and describe no real product.
# How many whole strings to carry. Spare strings and wheels wait cold, and draw no power.
format: 1
title: Satellite avionics (illustrative)
groups:
  string: {series: [computer, bus unit, converter]}
structure:
  series:
    - {copies: string, max: 4, redundancy: standby}
    - wheel
    - receiver
defaults: {mission_time: 12 y, max_units: 1}
subsystems:
  - {name: computer, fit: 1500, cost: 380, mass: 2.6, power: 16}
  - {name: bus unit, fit: 500, cost: 90, mass: 0.9, power: 4}
  - {name: converter, fit: 300, cost: 60, mass: 1.1, power: 3}
  - {name: wheel, fit: 800, required: 3, max_units: 6, redundancy: standby, dormancy: 10%, cost: 130, mass: 4.2, power: 8}
  - {name: receiver, fit: 650, max_units: 3, cost: 190, mass: 1.4, power: 5}
resources:
  cost: {}
  mass: {limit: 38}
  power: {use: power * running, limit: 60}
cases:
  reliability: {maximize: reliability}
  mass: {minimize: mass, target: 0.92}
