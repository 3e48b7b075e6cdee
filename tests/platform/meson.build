suites += {
  'atomic-file': files('test_atomic_file.c'),
  'file': files('test_file.c'),
  'signals': files('test_signals.c'),
}
