suites += {'playback': files('test_playback.c'), 'session': files('test_session.c')}
