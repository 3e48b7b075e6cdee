simavr = dependency('simavr', include_type: 'system', required: get_option('simavr'))
avr_sources = files(
  'adc.c',
  'chip.c',
  'core.c',
  'firmware.c',
  'main.c',
  'measure.c',
  'spi_twi.c',
  'usart.c',
  'usb.c',
)
