suites += {
  'duration': files('test_duration.c'),
  'suggest': files('test_suggest.c'),
  'utf8': files('test_utf8.c'),
  'writer': files('test_writer.c'),
}
