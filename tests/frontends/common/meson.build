suites += {'args': files('test_args.c')}
if sdl.found()
  suites += {'dropping': files('test_dropping.c')}
endif
