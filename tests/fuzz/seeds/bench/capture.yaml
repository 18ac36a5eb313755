bench: 1
station: capture
display: {connector: DPI-1}
sensors:
  diode: {iio: ads1015, channel: in_voltage0, at_mm: [64, 40], trigger: fast, hz: 3300}
