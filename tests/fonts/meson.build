suites += {'bdf': files('test_bdf.c'), 'text': files('test_text.c')}
fuzz_targets += {'bdf': files('fuzz_bdf.c')}
