suites += {
  'trace-scan': files('test_scan.c'),
  'trace-source': files('test_source.c'),
  'trace-notation': files('test_notation.c', 'reading.c'),
  'trace-text': files('test_text.c', 'reading.c'),
  'trace-analysers': files('test_analysers.c', 'reading.c'),
  'trace-logs': files('test_logs.c', 'reading.c'),
  'vcd-reader': files('test_vcd_reader.c'),
  'vcd-writer': files('test_vcd_writer.c'),
}
fuzz_targets += {'vcd': files('fuzz_vcd.c')}

# Each target takes its format from its own name.
foreach format : [
  'csv',
  'dump',
  'hex',
  'jpnevulator',
  'sigrok',
  'socat',
  'source',
  'spy',
  'strace',
  'vfd',
]
  fuzz_targets += {'trace-' + format: files('fuzz_reader.c')}
endforeach
