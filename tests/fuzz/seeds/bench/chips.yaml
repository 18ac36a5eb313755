bench: 1
station: chips
simulated: true
display: {connector: DPI-1, check_rate: true}
gpio_chip: chip
video_gate: {line: 1}
straps: {mode: {line: MODE, volts: 3.3, active_low: true}}
rails:
  vcc: {line: 2, volts: 3.3, rise_ms: 2, fall_ms: 5, trip_ma: 1200}
  led: {line: 3, volts: 12}
  spare: {line: 11, volts: -6, constant_ma: 10}
backlight:
  enable: {line: 4, volts: 3.3}
  pwm: {chip: 0, channel: 0, hz: 500, volts: 3.3}
  analog: {device: dac, channel: 0, range_v: 0.7 <= V <= 1.4, volts_scale: 1}
  one_pin: true
inputs: {alert: {line: 5}, fixture: {line: 6}, start: {line: 7}, stop: {line: 8}}
lamps: {pass: {line: 9}, fail: {line: 10}}
unattended_s: 600
muxes: {m: {chip: tca9548a, bus: 1, address: 0x70}}
sensors:
  vcc: {chip: ina226, bus: 1, address: 0x40, rail: vcc, shunt_ohm: 0.05}
  led: {chip: ina219, bus: 1, address: 0x41, rail: led, shunt_ohm: 0.1, volts_scale: 2}
  room: {chip: sht3x, bus: 2, address: 0x45}
  lamp: {chip: opt3001, bus: 2, address: 0x47, faces: room}
  corner:
    {chip: veml7700, mux: m, channel: 1, address: 0x10, at_mm: [5, 75],
     calibration: {lux_per_cd_m2: 2.4, dark_lux: 0.01, date: 2020-01-02, expires: 2999-01-02}}
  colour:
    chip: opt4048
    mux: m
    channel: 0
    address: 0x46
    at_mm: [64, 40]
    calibration:
      matrix: [[8.4e-4, 1.5e-4, 3.3e-4], [-6.8e-5, 7.2e-4, -6.1e-5], [4.3e-5, -5.7e-5, 2.4e-3]]
      dark_codes: [1, 2, 3]
  adc:
    chip: ads1015
    bus: 1
    address: 0x48
    inputs:
      a0: {at_mm: [64, 40], range_v: 2.048}
      a1: {rail: spare, volts_scale: -4}
