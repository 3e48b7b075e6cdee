program_sources += files(
  'absolute_path.c',
  'ctl.c',
  'live.c',
  'pace.c',
  'ports.c',
  'run.c',
  'verbs.c',
)
