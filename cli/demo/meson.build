program_sources += files(
  'art.c',
  'demo.c',
  'gu7000_words.c',
  'script.c',
  'tour_gu7000.c',
  'tour_gu7806.c',
)
