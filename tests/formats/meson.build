suites += {'bdf': files('test_bdf.c')}
fuzz_targets += {'bdf': files('fuzz_bdf.c'), 'model': files('fuzz_model.c')}
