program_sources += files('failure.c')
