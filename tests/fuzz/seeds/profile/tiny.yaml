# A made-up panel that is quick to run, with every sort of rule.
profile: 1
panel: TINY
serial_format: {expression: "(T|U|SIM)[0-9a-z]{1,8}", example: T1}
screen:
  columns: 32
  rows: 16
  pitch_mm: [4, 5]
  bits: 6
  timing:
    clock_mhz: 0.048
    horizontal: {front: 2, sync: 3, back: 3, polarity: positive}
    vertical: {front: 1, sync: 1, back: 2}
rails:
  vcc: {volts: 3.3, feeds_backlight: true}
power:
  up: [{switch: vcc}, {switch: video}]
  down: [{switch: video}, {switch: vcc}]
points:
  centre: [[1/2, 1/2]]
measurements:
  luminance: {title: Light, clause: "1", figure: luminance, pattern: white, points: centre, min: 200}
  icc: {title: Current, clause: "2", figure: current, rail: vcc, pattern: white, typical: 100}
  weight: {title: Weight, clause: "3", figure: weight, max: 90, take: optional}
kinds:
  bright_dot: {shape: dot, tags: dots}
  dark_dot: {shape: dot, tags: dots}
  dark_spot: {shape: round, judge_as: [{kind: scratch, ratio: r > 3}]}
  scratch: {shape: line}
  chip: {shape: chip}
  stain: {shape: yes_no, title: A stain}
grades: {order: [A, B], lowest: B}
rules:
  none: {title: Dots, clause: a, class: minor, kinds: dots, grades: A, total: 0}
  pairs:
    title: Pairs
    clause: b
    class: major
    kinds: dots
    group: {touch: side, mixed: true, members: n >= 2}
    total: {allow: 4000, per_million: up, weights: {bright_dot: 2}}
    reading: Read so.
  whole: {title: Pixels, clause: c, class: minor, kinds: dots, pixels: whole, group: {within: s <= 9}, total: N < 2}
  block: {title: Block, clause: d, class: minor, kinds: dots, colors: [green], window: {columns: 5, rows: 5, allow: 1}}
  circle: {title: Circle, clause: e, class: minor, kinds: [dots, dark_spot], free_too: dark_spot, circle: {diameter: 20, allow: 3}}
  apart:
    title: Apart
    clause: f
    class: minor
    kinds: [dark_dot, scratch]
    inside: {x: 0 <= x <= 100, y: y < 60}
    spacing: {apart: s >= 5, from: edge, between: [dark_dot, scratch]}
  marks:
    title: Marks
    clause: g
    class: minor
    kinds: [dark_spot, scratch]
    zones: [A, B]
    table:
      - {size: d <= 0.15, allow: any}
      - {size: 0.1 < d <= 0.3, allow: 2}
      - {length: L <= 5, width: W <= 0.1, allow: call}
  chips: {title: Chips, clause: h, class: minor, kinds: chip, table: [{length: L <= 3, depth: D <= 0.5, allow: 1}]}
  stains: {title: Stains, clause: i, class: major, kinds: stain, total: 0}
inspection:
  steps:
    - {title: White, pattern: white, prompt: Look., kinds: [dark_dot, dark_spot]}
    - {title: Glass, prompt: Look it over., checklist: true, kinds: [stain, chip, scratch]}
sampling: {standard: z1.4, level: II, aql: {major: 0.65, minor: 1.5}}
reliability:
  criteria:
    icc: {title: Current, measurement: icc, max_ratio: 2}
    defects: {title: No new defect, new_findings: 0}
  trials:
    hot: {title: Hot, conditions: +70 °C, operating: true, hours: 0.01, sample_size: 1}
    drop: {title: Drop, conditions: Six sides, sample_size: 1}
