suites += {'playback': files('test_playback.c'), 'session': files('test_session.c')}
fuzz_targets += {'picture': files('fuzz_picture.c')}
fuzz_targets += {'model': files('fuzz_model.c')}
