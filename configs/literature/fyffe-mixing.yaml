# The figures are second-hand: RePyability 0.15's tests and github.com/k-sarikaya/FuzzyWeighted agree on them.
format: 1
name: fyffe-mixing
title: Fourteen catalogues, parts mixed
source: Fyffe, Hines and Lee (1968)
structure: series
defaults:
  max_units: 8
  mixing: true
subsystems: fyffe.csv
resources:
  cost: {limit: 130}
  weight: {}
cases:                      # the 33 usual weight limits
  w159: {maximize: reliability, limits: {weight: 159}}
  w160: {maximize: reliability, limits: {weight: 160}}
  w161: {maximize: reliability, limits: {weight: 161}}
  w162: {maximize: reliability, limits: {weight: 162}}
  w163: {maximize: reliability, limits: {weight: 163}}
  w164: {maximize: reliability, limits: {weight: 164}}
  w165: {maximize: reliability, limits: {weight: 165}}
  w166: {maximize: reliability, limits: {weight: 166}}
  w167: {maximize: reliability, limits: {weight: 167}}
  w168: {maximize: reliability, limits: {weight: 168}}
  w169: {maximize: reliability, limits: {weight: 169}}
  w170: {maximize: reliability, limits: {weight: 170}}
  w171: {maximize: reliability, limits: {weight: 171}}
  w172: {maximize: reliability, limits: {weight: 172}}
  w173: {maximize: reliability, limits: {weight: 173}}
  w174: {maximize: reliability, limits: {weight: 174}}
  w175: {maximize: reliability, limits: {weight: 175}}
  w176: {maximize: reliability, limits: {weight: 176}}
  w177: {maximize: reliability, limits: {weight: 177}}
  w178: {maximize: reliability, limits: {weight: 178}}
  w179: {maximize: reliability, limits: {weight: 179}}
  w180: {maximize: reliability, limits: {weight: 180}}
  w181: {maximize: reliability, limits: {weight: 181}}
  w182: {maximize: reliability, limits: {weight: 182}}
  w183: {maximize: reliability, limits: {weight: 183}}
  w184: {maximize: reliability, limits: {weight: 184}}
  w185: {maximize: reliability, limits: {weight: 185}}
  w186: {maximize: reliability, limits: {weight: 186}}
  w187: {maximize: reliability, limits: {weight: 187}}
  w188: {maximize: reliability, limits: {weight: 188}}
  w189: {maximize: reliability, limits: {weight: 189}}
  w190: {maximize: reliability, limits: {weight: 190}}
  w191: {maximize: reliability, limits: {weight: 191}}
comparison:
  caveat: The figures are second-hand, and were not checked against the paper.
