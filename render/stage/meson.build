program_sources += files(
  'command_list.c',
  'inspector.c',
  'journal.c',
  'memory_map.c',
  'sheet.c',
  'small_memories.c',
  'stage.c',
  'timeline.c',
)
