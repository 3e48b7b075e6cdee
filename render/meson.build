program_sources += files('frame.c')

subdir('text')
