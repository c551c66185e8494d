# An illustrative example: the figures are invented, and describe no real product.
# Two radio routes with a cross link between them. The radios' reliability can be bought, at a rising price.
format: 1
title: Telemetry link with a cross connection (illustrative)
structure:
  links:
    - [in, encoder]
    - [encoder, uhf radio]
    - [encoder, s-band radio]
    - [uhf radio, whip antenna]
    - [s-band radio, patch antenna]
    - [uhf radio, cross link]
    - [s-band radio, cross link]
    - [cross link, whip antenna]
    - [cross link, patch antenna]
    - [whip antenna, out]
    - [patch antenna, out]
defaults:
  max_units: 3
subsystems:
  - {name: encoder, reliability: 0.995, cost: 18, mass: 0.2, power: 2, redundancy: standby, switch: 0.995}
  - &radio
    name: uhf radio
    cost: mettas
    base_cost: 25
    feasibility: 0.6
    min_reliability: 0.80
    max_reliability: 0.99
    limit_reliability: 0.999
    mass: 0.6
    power: 8
  - {<<: *radio, name: s-band radio, base_cost: 40, feasibility: 0.8, mass: 0.8, power: 11}
  - {name: cross link, reliability: 0.97, cost: 6, mass: 0.15, power: 0.5}
  - {name: whip antenna, reliability: 0.94, cost: 9, mass: 0.5, power: 0}
  - {name: patch antenna, reliability: 0.98, cost: 16, mass: 0.4, power: 0}
resources:
  cost: {limit: 240}
  mass: {use: mass * x + 0.05 * x^2, limit: 4.5}    # the harness grows faster than the count
  power: {limit: 35}                                # counts the spare encoders too, which draws a note
cases:
  reliability: {maximize: reliability}
  mass: {minimize: mass, target: 0.995}
  tco: {minimize: tco, ignore_limits: [cost], design_life: 5, downtime_cost: 8000, replacement_factor: 1}
