program_sources += files(
  'keys.c',
  'reel.c',
  'screenshot.c',
  'show.c',
  'sleep.c',
  'terminal.c',
  'tty.c',
  'view.c',
)

sdl = dependency('sdl2', version: '>=2.0.22', required: get_option('sdl'), include_type: 'system')
if sdl.found()
  program_deps += sdl
  program_sources += files('desktop.c', 'window.c')
else
  program_sources += files('no_window.c')
endif
