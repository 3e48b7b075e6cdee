suites += {'player': files('test_player.c'), 'seek-index': files('test_seek_index.c')}
