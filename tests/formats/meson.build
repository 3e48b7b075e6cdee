suites += {'bdf': files('test_bdf.c'), 'json-writer': files('test_json_writer.c')}
fuzz_targets += {'bdf': files('fuzz_bdf.c')}
