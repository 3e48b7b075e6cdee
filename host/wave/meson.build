program_sources += files('host_waveform.c', 'pin_names.c', 'vcd_writer.c')
