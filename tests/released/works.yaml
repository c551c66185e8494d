# Every feature of release 1.0.0. mttr is a figure of this file's own, and nothing reads the sheet's MTBF.
format: 1
name: works
title: A water works
source: Made up for the tests
structure:
  series:
    - {links: [[in, intake], [in, screen], [intake, pump], [screen, pump], [pump, out]]}
    - {parallel: [diesel, {paths: [[battery]]}]}
    - {at_least: 2, of: [valve, Lüfter, tank's gauge]}
defaults: {beta: 1.5, mission_time: 1000, max_units: 3}
subsystems: works.csv
resources:
  cost: {use: cost * (x + exp(x/4)), limit: 190}
  weight: {use: w * x^1.1 + sqrt(x) / 2 - log(x), limit: 100}
  mttr: {limit: 90}
cases:
  reliability: {maximize: reliability}
  light: {minimize: weight, target: 0.99, limits: {cost: 250}}
  tco: &tco
    minimize: tco
    target: 98%
    ignore_limits: [cost]
    design_life: 10
    downtime_cost: 500
    replacement_factor: 1.5
    inferred: [target]
  tco-system: {<<: *tco, replacement: system}
  impossible: {minimize: cost, target: 0.9999999}
comparison: {reference: tco, reference_design: As built, criteria: {per kg: weight}}
published:
  - name: As built
    source: The drawings
    x: [1, 1, 4, 2, 2, {light: 1, solid: 1}, {large: 1}, 1]
    r: [0.80, 0.85]
    printed:
      Sheet 1: {reliability: 0.96, slack: {weight: 20}}
