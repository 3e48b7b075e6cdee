program_sources += files(
  'capture.c',
  'player.c',
  'progress.c',
  'replay.c',
)
