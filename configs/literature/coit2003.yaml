format: 1
name: coit2003
title: Active or standby, as is best
source: Coit (2003)
structure: series
defaults:
  max_units: 6
  redundancy: [active, standby]
  switch: 0.99
  mission_time: 100
subsystems: coit2001.csv
resources:
  cost: {limit: 130}
  weight: {limit: 170}
cases:
  r: {maximize: reliability}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Coit, printed: {as reported: {reliability: 0.9875}}}
