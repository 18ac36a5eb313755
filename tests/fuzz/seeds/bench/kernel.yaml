bench: 1
station: kernel
simulated: true
display: {connector: DSI-1, card: vc4, owner: kernel}
rails:
  vcc: {volts: 3.3}
  led: {volts: 12}
straps: {mode: {}}
backlight:
  enable: {device: backlight}
  pwm: {device: backlight, hz: 1000}
sensors:
  icc: {hwmon: 1-0040, channel: curr1, rail: vcc, shunt_ohm: 0.05, full_scale: 1638}
  vcc: {hwmon: 1-0040, channel: in1, rail: vcc, wait_ms: 10}
  room: {hwmon: sht3x, channel: temp1}
  centre: {iio: opt3001, channel: in_illuminance, step: 0.01, at_mm: [64, 40], calibration: {lux_per_cd_m2: 2.4}}
