# Written by `python -m benchmarks.plants`.
format: 1
name: plant-040
title: Series of catalogues
source: Drawn at random, with seed 40
structure: series
defaults: {max_units: 6}
subsystems:
- name: 1
  parts:
  - {name: a, reliability: 0.936, cost: 570, weight: 12}
  - {name: b, reliability: 0.959, cost: 840, weight: 210}
  - {name: c, reliability: 0.972, cost: 50, weight: 570}
- name: 2
  parts:
  - {name: a, reliability: 0.939, cost: 11, weight: 620}
  - {name: b, reliability: 0.972, cost: 190, weight: 170}
  - {name: c, reliability: 0.936, cost: 840, weight: 23}
- name: 3
  parts:
  - {name: a, reliability: 0.908, cost: 17, weight: 850}
  - {name: b, reliability: 0.971, cost: 110, weight: 460}
  - {name: c, reliability: 0.81, cost: 16, weight: 570}
- name: 4
  parts:
  - {name: a, reliability: 0.83, cost: 43, weight: 330}
  - {name: b, reliability: 0.965, cost: 20, weight: 21}
  - {name: c, reliability: 0.956, cost: 450, weight: 84}
- name: 5
  parts:
  - {name: a, reliability: 0.76, cost: 610, weight: 26}
  - {name: b, reliability: 0.94, cost: 13, weight: 150}
  - {name: c, reliability: 0.907, cost: 150, weight: 15}
- name: 6
  parts:
  - {name: a, reliability: 0.906, cost: 17, weight: 480}
  - {name: b, reliability: 0.936, cost: 16, weight: 910}
  - {name: c, reliability: 0.78, cost: 46, weight: 720}
- name: 7
  parts:
  - {name: a, reliability: 0.959, cost: 120, weight: 140}
  - {name: b, reliability: 0.85, cost: 14, weight: 12}
  - {name: c, reliability: 0.971, cost: 59, weight: 390}
- name: 8
  parts:
  - {name: a, reliability: 0.88, cost: 16, weight: 290}
  - {name: b, reliability: 0.968, cost: 11, weight: 91}
  - {name: c, reliability: 0.8, cost: 650, weight: 76}
- name: 9
  parts:
  - {name: a, reliability: 0.85, cost: 24, weight: 21}
  - {name: b, reliability: 0.77, cost: 220, weight: 22}
  - {name: c, reliability: 0.953, cost: 350, weight: 13}
- name: 10
  parts:
  - {name: a, reliability: 0.968, cost: 400, weight: 30}
  - {name: b, reliability: 0.942, cost: 73, weight: 90}
  - {name: c, reliability: 0.956, cost: 31, weight: 400}
- name: 11
  parts:
  - {name: a, reliability: 0.86, cost: 780, weight: 12}
  - {name: b, reliability: 0.97, cost: 510, weight: 42}
  - {name: c, reliability: 0.85, cost: 40, weight: 61}
- name: 12
  parts:
  - {name: a, reliability: 0.89, cost: 71, weight: 110}
  - {name: b, reliability: 0.978, cost: 510, weight: 170}
  - {name: c, reliability: 0.962, cost: 89, weight: 190}
- name: 13
  parts:
  - {name: a, reliability: 0.79, cost: 11, weight: 710}
  - {name: b, reliability: 0.912, cost: 12, weight: 54}
  - {name: c, reliability: 0.88, cost: 17, weight: 150}
- name: 14
  parts:
  - {name: a, reliability: 0.918, cost: 140, weight: 11}
  - {name: b, reliability: 0.979, cost: 850, weight: 21}
  - {name: c, reliability: 0.968, cost: 140, weight: 11}
- name: 15
  parts:
  - {name: a, reliability: 0.87, cost: 340, weight: 47}
  - {name: b, reliability: 0.909, cost: 93, weight: 240}
  - {name: c, reliability: 0.969, cost: 11, weight: 15}
- name: 16
  parts:
  - {name: a, reliability: 0.79, cost: 940, weight: 34}
  - {name: b, reliability: 0.87, cost: 29, weight: 160}
  - {name: c, reliability: 0.946, cost: 130, weight: 660}
- name: 17
  parts:
  - {name: a, reliability: 0.82, cost: 730, weight: 460}
  - {name: b, reliability: 0.933, cost: 25, weight: 450}
  - {name: c, reliability: 0.9, cost: 19, weight: 61}
- name: 18
  parts:
  - {name: a, reliability: 0.977, cost: 360, weight: 750}
  - {name: b, reliability: 0.98, cost: 180, weight: 620}
  - {name: c, reliability: 0.81, cost: 290, weight: 17}
- name: 19
  parts:
  - {name: a, reliability: 0.917, cost: 48, weight: 140}
  - {name: b, reliability: 0.951, cost: 26, weight: 160}
  - {name: c, reliability: 0.973, cost: 19, weight: 170}
- name: 20
  parts:
  - {name: a, reliability: 0.87, cost: 17, weight: 14}
  - {name: b, reliability: 0.941, cost: 15, weight: 770}
  - {name: c, reliability: 0.958, cost: 11, weight: 93}
- name: 21
  parts:
  - {name: a, reliability: 0.922, cost: 73, weight: 140}
  - {name: b, reliability: 0.976, cost: 21, weight: 160}
  - {name: c, reliability: 0.978, cost: 76, weight: 30}
- name: 22
  parts:
  - {name: a, reliability: 0.86, cost: 110, weight: 160}
  - {name: b, reliability: 0.958, cost: 97, weight: 87}
  - {name: c, reliability: 0.934, cost: 160, weight: 99}
- name: 23
  parts:
  - {name: a, reliability: 0.86, cost: 69, weight: 29}
  - {name: b, reliability: 0.977, cost: 14, weight: 11}
  - {name: c, reliability: 0.975, cost: 250, weight: 200}
- name: 24
  parts:
  - {name: a, reliability: 0.957, cost: 480, weight: 31}
  - {name: b, reliability: 0.945, cost: 250, weight: 25}
  - {name: c, reliability: 0.942, cost: 40, weight: 250}
- name: 25
  parts:
  - {name: a, reliability: 0.969, cost: 71, weight: 270}
  - {name: b, reliability: 0.89, cost: 810, weight: 66}
  - {name: c, reliability: 0.915, cost: 25, weight: 45}
- name: 26
  parts:
  - {name: a, reliability: 0.86, cost: 780, weight: 59}
  - {name: b, reliability: 0.974, cost: 230, weight: 15}
  - {name: c, reliability: 0.961, cost: 13, weight: 190}
- name: 27
  parts:
  - {name: a, reliability: 0.86, cost: 18, weight: 280}
  - {name: b, reliability: 0.954, cost: 72, weight: 130}
  - {name: c, reliability: 0.929, cost: 130, weight: 45}
- name: 28
  parts:
  - {name: a, reliability: 0.932, cost: 600, weight: 26}
  - {name: b, reliability: 0.934, cost: 31, weight: 48}
  - {name: c, reliability: 0.967, cost: 400, weight: 85}
- name: 29
  parts:
  - {name: a, reliability: 0.978, cost: 430, weight: 76}
  - {name: b, reliability: 0.969, cost: 150, weight: 19}
  - {name: c, reliability: 0.921, cost: 270, weight: 61}
- name: 30
  parts:
  - {name: a, reliability: 0.958, cost: 62, weight: 20}
  - {name: b, reliability: 0.89, cost: 42, weight: 25}
  - {name: c, reliability: 0.82, cost: 520, weight: 23}
- name: 31
  parts:
  - {name: a, reliability: 0.9, cost: 21, weight: 35}
  - {name: b, reliability: 0.946, cost: 14, weight: 11}
  - {name: c, reliability: 0.84, cost: 53, weight: 48}
- name: 32
  parts:
  - {name: a, reliability: 0.97, cost: 570, weight: 400}
  - {name: b, reliability: 0.975, cost: 710, weight: 31}
  - {name: c, reliability: 0.977, cost: 62, weight: 200}
- name: 33
  parts:
  - {name: a, reliability: 0.978, cost: 28, weight: 31}
  - {name: b, reliability: 0.936, cost: 28, weight: 270}
  - {name: c, reliability: 0.85, cost: 380, weight: 13}
- name: 34
  parts:
  - {name: a, reliability: 0.926, cost: 510, weight: 99}
  - {name: b, reliability: 0.924, cost: 490, weight: 290}
  - {name: c, reliability: 0.969, cost: 20, weight: 580}
- name: 35
  parts:
  - {name: a, reliability: 0.957, cost: 120, weight: 210}
  - {name: b, reliability: 0.95, cost: 130, weight: 490}
  - {name: c, reliability: 0.917, cost: 84, weight: 31}
- name: 36
  parts:
  - {name: a, reliability: 0.89, cost: 25, weight: 510}
  - {name: b, reliability: 0.86, cost: 500, weight: 140}
  - {name: c, reliability: 0.79, cost: 28, weight: 750}
- name: 37
  parts:
  - {name: a, reliability: 0.81, cost: 200, weight: 13}
  - {name: b, reliability: 0.961, cost: 27, weight: 140}
  - {name: c, reliability: 0.93, cost: 380, weight: 130}
- name: 38
  parts:
  - {name: a, reliability: 0.94, cost: 27, weight: 230}
  - {name: b, reliability: 0.929, cost: 130, weight: 100}
  - {name: c, reliability: 0.975, cost: 17, weight: 24}
- name: 39
  parts:
  - {name: a, reliability: 0.78, cost: 140, weight: 39}
  - {name: b, reliability: 0.937, cost: 42, weight: 18}
  - {name: c, reliability: 0.75, cost: 130, weight: 740}
- name: 40
  parts:
  - {name: a, reliability: 0.88, cost: 14, weight: 82}
  - {name: b, reliability: 0.945, cost: 180, weight: 500}
  - {name: c, reliability: 0.941, cost: 81, weight: 570}
resources:
  cost: {limit: 21149}
  weight: {limit: 17220}
cases:
  reliability: {maximize: reliability}
