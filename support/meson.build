program_sources += files('duration.c', 'failure.c', 'safe_file.c', 'utf8.c')
