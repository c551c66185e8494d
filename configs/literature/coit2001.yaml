format: 1
name: coit2001
title: Cold standby with Erlang lives
source: Coit (2001)
structure: series
defaults:
  max_units: 6
  redundancy: standby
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
  - {name: Coit, printed: {as reported: {reliability: 0.9863}}}
