feeder = files('feeder.c')
reading = feeder + files('reading.c')
suites += {
  'trace-tokenizer': files('test_tokenizer.c'),
  'trace-input': files('test_input.c'),
  'trace-pieces': files('test_pieces.c') + feeder,
  'trace-vfd': files('test_vfd.c') + reading,
  'trace-text': files('test_text.c') + reading,
  'trace-analysers': files('test_analysers.c') + reading,
  'trace-logs': files('test_logs.c') + reading,
  'trace-monitors': files('test_monitors.c') + reading,
  'trace-layouts': files('test_layouts.c') + feeder,
  'vcd-reader': files('test_vcd_reader.c') + feeder,
  'vcd-writer': files('test_vcd_writer.c') + feeder,
}
fuzz_targets += {'vcd': files('fuzz_vcd.c') + feeder}

# Each target takes its format from its own name.
foreach format : [
  'csv',
  'decimal',
  'dump',
  'escaped',
  'hex',
  'jpnevulator',
  'levels',
  'saleae',
  'sigrok',
  'socat',
  'source',
  'spy',
  'sr',
  'strace',
  'vfd',
]
  fuzz_targets += {'trace-' + format: files('fuzz_reader.c') + feeder}
endforeach
