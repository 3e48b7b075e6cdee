suites += {
  'duration': files('test_duration.c'),
  'interrupt': files('test_interrupt.c'),
  'safe-file': files('test_safe_file.c'),
  'spelling': files('test_spelling.c'),
  'syntax': files('test_syntax.c'),
  'utf8': files('test_utf8.c'),
}
fuzz_targets += {'model': files('fuzz_model.c')}
