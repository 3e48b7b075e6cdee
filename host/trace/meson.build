program_sources += files(
  'channels.c',
  'encoding.c',
  'formats.c',
  'literals.c',
  'notation.c',
  'notation_header.c',
  'notation_writer.c',
  'queue.c',
  'scan.c',
  'source.c',
  'spool.c',
  'trace.c',
)
