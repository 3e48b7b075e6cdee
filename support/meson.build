program_sources += files(
  'duration.c',
  'failure.c',
  'message.c',
  'monotonic.c',
  'path.c',
  'safe_file.c',
  'spelling.c',
  'utf8.c',
)
