# A made-up panel with every sort of pattern, in two documents.
profile: 1
panel: PICTURES
screen:
  columns: 32
  rows: 16
  pitch_mm: [4, 5]
  bits: 6
  timing:
    clock_mhz: 0.048
    horizontal: {front: 2, sync: 3, back: 3, polarity: positive}
    vertical: {front: 1, sync: 1, back: 2}
rails: {vcc: &rail {volts: 3.3}, led: *rail}
power:
  up: [{switch: vcc}, {switch: video}, {switch: led}]
  down: [{switch: led}, {switch: video}, {switch: vcc}]
points: {corner: [[5, -5], [1/4, 3/4]]}
kinds:
  stain: {shape: yes_no}
rules:
  stains: {title: Stains, clause: a, class: major, kinds: stain, total: 0}
inspection:
  steps: [{title: White, pattern: white, prompt: Look., kinds: stain}]
sampling: {level: S-3, aql: {major: 1}}
---
patterns:
  a: {kind: solid, color: [L63, 128, 0]}
  b: {kind: checkerboard, columns: 3, rows: 2, first_color: cyan, second_color: L31}
  c: {kind: inversion, cell_width: 2, cell_height: 3, unit: pixel, phase: 1, lit: 127}
  d: {kind: ramp, colors: [red, white], direction: down}
  e: {kind: bars, colors: [red, 10], direction: left}
  f: {kind: bits, colors: green, bit: 2}
  g: {kind: labels, colors: [yellow, blue], direction: right}
  h: {kind: border, color: red, background: 9}
  i: {kind: grid, spacing: 5}
  j: {kind: crosstalk, width_percent: 30, height_percent: 70}
  k: {kind: targets, points: corner, size_mm: 12}
  l: {kind: png, data: iVBORw0KGgoAAAANSUhEUgAAACAAAAAQCAAAAABSayKFAAAAEUlEQVR42mNoIAAYRhWMJAUAEYgAENjnFqoAAAAASUVORK5CYII=}
