program_sources += files(
  'host_waveform.c',
  'pin_map.c',
  'pin_names.c',
  'vcd_header.c',
  'vcd_reader.c',
  'vcd_signals.c',
  'vcd_writer.c',
)
