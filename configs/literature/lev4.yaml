format: 1
name: lev4
title: Four stages under a load curve
source: Levitin, Lisnianski, Ben-Haim and Elmakis (1998)
structure: series
load_curve:
  - {load: 100%, time: 20}
  - {load: 80%, time: 30}
  - {load: 40%, time: 50}
defaults:
  load: 100
  max_units: 8
subsystems: lev4.csv
columns: {availability: availability, capacity: capacity}
resources:
  cost: {}
cases:
  a900: {minimize: cost, measure: availability, target: 0.9}
  a960: {minimize: cost, measure: availability, target: 0.96}
  a990: {minimize: cost, measure: availability, target: 0.99}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Best known (a900), case: a900, printed: {as reported: {cost: 5.986}}}
  - {name: Best known (a960), case: a960, printed: {as reported: {cost: 7.303}}}
  - {name: Best known (a990), case: a990, printed: {as reported: {cost: 8.328}}}
