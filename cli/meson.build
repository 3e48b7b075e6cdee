program_deps += dependency('libcjson')
program_sources += files(
  'commentary.c',
  'font.c',
  'interrupt.c',
  'json.c',
  'model_file.c',
  'models.c',
  'module.c',
  'outputs.c',
  'state.c',
  'still.c',
)

subdir('demo')
subdir('live')
subdir('replay')
subdir('syntax')
subdir('view')
