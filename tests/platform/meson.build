suites += {
  'atomic-file': files('test_atomic_file.c'),
  'file': files('test_file.c'),
  'loop': files('test_loop.c'),
}
