# What release 1.1.0 added, with a sheet whose columns Capacity, Installed and start nothing reads.
format: 1
name: station
groups:
  train: {series: [pump, drive]}
structure: {series: [screen, {parallel: [train, valve]}]}
defaults: {mission_time: 1 y, max_units: 3, crews: 1, common_cause: 2%, repair_cost: 50, running_cost: 20/y}
subsystems: station.csv
columns: {name: Tag, mtbf: MTBF (h), mttr: MTTR (h), cost: Price, mass: Mass}
resources: {cost: {limit: 5000}, mass: {limit: 50}}
cases:
  mission: {maximize: reliability}
  uptime: {maximize: availability}
  tco: {minimize: tco, measure: availability, design_life: 10 y, downtime_cost: 40/h, discount_rate: 5%}
