format: 1
name: prasad-kuo40
title: Forty subsystems in series
source: Prasad and Kuo (2000)
structure: series
defaults:
  max_units: 10
subsystems:
  - {name: 1, reliability: 0.995, a: 8, b: 4, c: 13, d: 26}
  - {name: 2, reliability: 0.974, a: 10, b: 4, c: 16, d: 32}
  - {name: 3, reliability: 0.965, a: 10, b: 4, c: 12, d: 23}
  - {name: 4, reliability: 0.971, a: 6, b: 3, c: 12, d: 24}
  - {name: 5, reliability: 0.968, a: 7, b: 1, c: 13, d: 26}
  - {name: 6, reliability: 0.997, a: 10, b: 4, c: 16, d: 31}
  - {name: 7, reliability: 0.98, a: 9, b: 2, c: 19, d: 38}
  - {name: 8, reliability: 0.982, a: 9, b: 3, c: 15, d: 29}
  - {name: 9, reliability: 0.996, a: 7, b: 4, c: 12, d: 23}
  - {name: 10, reliability: 0.962, a: 6, b: 4, c: 16, d: 31}
  - {name: 11, reliability: 0.972, a: 6, b: 5, c: 14, d: 28}
  - {name: 12, reliability: 0.979, a: 10, b: 3, c: 15, d: 30}
  - {name: 13, reliability: 0.961, a: 9, b: 1, c: 17, d: 34}
  - {name: 14, reliability: 0.987, a: 10, b: 4, c: 20, d: 39}
  - {name: 15, reliability: 0.962, a: 7, b: 4, c: 14, d: 28}
  - {name: 16, reliability: 0.963, a: 10, b: 2, c: 13, d: 25}
  - {name: 17, reliability: 0.979, a: 10, b: 1, c: 15, d: 29}
  - {name: 18, reliability: 0.977, a: 8, b: 3, c: 19, d: 38}
  - {name: 19, reliability: 0.973, a: 10, b: 5, c: 18, d: 36}
  - {name: 20, reliability: 0.972, a: 7, b: 4, c: 13, d: 26}
  - {name: 21, reliability: 0.97, a: 6, b: 2, c: 15, d: 30}
  - {name: 22, reliability: 0.973, a: 6, b: 2, c: 12, d: 24}
  - {name: 23, reliability: 0.982, a: 7, b: 2, c: 20, d: 40}
  - {name: 24, reliability: 0.987, a: 8, b: 5, c: 19, d: 38}
  - {name: 25, reliability: 0.994, a: 9, b: 5, c: 15, d: 39}
  - {name: 26, reliability: 0.971, a: 8, b: 1, c: 18, d: 35}
  - {name: 27, reliability: 0.978, a: 8, b: 3, c: 16, d: 32}
  - {name: 28, reliability: 0.983, a: 9, b: 3, c: 15, d: 29}
  - {name: 29, reliability: 0.998, a: 10, b: 1, c: 18, d: 35}
  - {name: 30, reliability: 0.969, a: 9, b: 2, c: 19, d: 37}
  - {name: 31, reliability: 0.979, a: 7, b: 5, c: 15, d: 28}
  - {name: 32, reliability: 0.977, a: 9, b: 5, c: 11, d: 22}
  - {name: 33, reliability: 0.97, a: 6, b: 3, c: 15, d: 29}
  - {name: 34, reliability: 0.974, a: 7, b: 3, c: 14, d: 27}
  - {name: 35, reliability: 0.991, a: 6, b: 5, c: 15, d: 29}
  - {name: 36, reliability: 0.981, a: 10, b: 5, c: 17, d: 33}
  - {name: 37, reliability: 0.995, a: 9, b: 5, c: 19, d: 37}
  - {name: 38, reliability: 0.981, a: 10, b: 5, c: 11, d: 22}
  - {name: 39, reliability: 0.998, a: 6, b: 2, c: 17, d: 34}
  - {name: 40, reliability: 0.985, a: 8, b: 3, c: 17, d: 33}
resources:
  g1: {use: a * x^2, limit: 435}
  g2: {use: b * exp(x/2), limit: 289}
  g3: {use: c * x, limit: 823}
  g4: {use: d * sqrt(x), limit: 1621}
cases:
  r: {maximize: reliability}
comparison:
  caveat: The figures are recalled, and were not checked against the paper.
published:
  - {name: Prasad and Kuo, printed: {as reported: {reliability: 0.5059924212}}}
