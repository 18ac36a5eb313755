# A made-up panel that needs every sort of sensor and output.
profile: 1
panel: LAB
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
  vcc: {volts: 3.3, operating: 3 <= V <= 3.6, absolute: -0.3 <= V <= 4}
  led: {volts: 12, operating: 1 < V < 20, feeds_backlight: true, absolute_over: {vcc: V <= 40}}
straps: {mode: high}
backlight: {pwm_hz: 200 <= f <= 20000, pwm_pulse_us: t >= 10, analog_v: 0.7 <= V <= 1.4}
pin_levels: {straps: 2 <= V <= 3.3, backlight: 2 <= V <= 5}
power:
  up:
    - {switch: vcc}
    - {switch: straps}
    - {switch: video, after: vcc, wait_ms: 0.5 < t < 50}
    - {switch: led, wait_ms: t > 200}
    - {switch: backlight}
  down:
    - {switch: backlight}
    - {switch: led}
    - {switch: video, wait_ms: t > 200}
    - {switch: straps}
    - {switch: vcc, after: video, wait_ms: t < 50}
  off_ms: t > 1000
points:
  one: [[1/2, 1/2]]
  two: [[1/2, 1/2], [5, -5]]
measurements:
  vcc: {title: T, clause: c, figure: voltage, rail: vcc, pattern: white, min: 3, max: 3.6}
  icc: {title: T, clause: c, figure: current, rail: vcc, pattern: white, max: 700}
  power: {title: T, clause: c, figure: power, pattern: white, max: 11}
  inrush: {title: T, clause: c, figure: inrush, rail: vcc, max: 1500}
  ripple: {title: T, clause: c, figure: ripple, rail: vcc, pattern: white, take: first 3}
  luminance: {title: T, clause: c, figure: luminance, pattern: white, points: two, typical: 250}
  contrast: {title: T, clause: c, figure: contrast, points: one, min: 400}
  uniformity: {title: T, clause: c, figure: uniformity, pattern: white, points: two, min: 70}
  pwm: {title: T, clause: c, figure: dimming, pattern: white, points: one, pwm: 50}
  analog: {title: T, clause: c, figure: dimming, pattern: white, points: one, analog: 50}
  x: {title: T, clause: c, figure: cie_x, pattern: white, points: one, typical: 0.313}
  gamut: {title: T, clause: c, figure: ntsc_gamut, points: one, min: 50}
  rise: {title: T, clause: c, figure: response_to_white, points: one, max: 8}
  refresh: {title: T, clause: c, figure: refresh, min: 50}
  weight: {title: T, clause: c, figure: weight, take: optional}
  room: {title: T, clause: c, figure: temperature, min: 20, max: 25}
  lamp: {title: T, clause: c, figure: room_light}
kinds:
  stain: {shape: yes_no}
rules:
  stains: {title: Stains, clause: a, class: major, kinds: stain, total: 0}
inspection:
  steps: [{title: White, pattern: white, prompt: Look., kinds: stain}]
sampling: {level: S-3, aql: {major: 1}}
