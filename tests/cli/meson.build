suites += {
  'duration': files('test_duration.c'),
  'interrupt': files('test_interrupt.c'),
  'safe-file': files('test_safe_file.c'),
  'utf8': files('test_utf8.c'),
}
