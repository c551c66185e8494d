format: 1
name: lev5-mixing
title: Five stages under a load curve, sizes mixed
source: Levitin, Lisnianski and Elmakis (1997)
structure: series
load_curve:
  - {load: 100%, time: 4203}
  - {load: 80%, time: 788}
  - {load: 50%, time: 1228}
  - {load: 20%, time: 2536}
defaults:
  load: 100
  max_units: 8
  mixing: true
subsystems: lev5.csv
columns: {availability: availability, capacity: capacity}
resources:
  cost: {}
cases:
  a975: {minimize: cost, measure: availability, target: 0.975}
  a980: {minimize: cost, measure: availability, target: 0.98}
  a990: {minimize: cost, measure: availability, target: 0.99}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Best known (a975), case: a975, printed: {as reported: {cost: 12.855}}}
  - {name: Best known (a980), case: a980, printed: {as reported: {cost: 14.77}}}
  - {name: Best known (a990), case: a990, printed: {as reported: {cost: 15.87}}}
