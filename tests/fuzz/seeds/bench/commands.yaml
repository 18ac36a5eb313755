bench: 1
station: commands
simulated: true
display: {connector: DPI-1, check_rate: true}
gpio_chip: chip
video_gate: {line: 1}
straps: {mode: {line: MODE, volts: 3.3, active_low: true}}
rails:
  vcc: {line: 2, volts: 3.3}
  led: {line: 3, volts: 12}
backlight: {enable: {line: 4}}
sensors:
  meter: {simulated: true, command: [meter, --read], gives: [luminance, cie_x, cie_y], at_mm: [64, 40]}
  probe: {chip: opt3001, bus: 1, address: 0x44, movable: true, calibration: {lux_per_cd_m2: 2}}
  adc: {chip: ads1115, bus: 1, address: 0x48, inputs: {a2: {rail: led, ma_per_volt: 500}}}
  room: {command: [tools/room], gives: [temperature, humidity], time_limit_ms: 100}
instruments:
  scope: {simulated: true, gives: [inrush, ripple, rise], arm_ms: 500}
operator: {gives: [weight]}
