program_sources += files(
  'duration.c',
  'failure.c',
  'message.c',
  'path.c',
  'safe_file.c',
  'spelling.c',
  'utf8.c',
)
