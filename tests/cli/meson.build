suites += {'syntax': files('test_syntax.c')}
if sdl.found()
  suites += {'dropping': files('test_dropping.c')}
endif
