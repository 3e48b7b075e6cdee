common_sources = files(
  'args/commands.c',
  'args/flags.c',
  'args/help.c',
  'args/parse.c',
  'environment.c',
  'live/live.c',
  'live/ports.c',
  'outputs.c',
  'program.c',
  'terminal/terminal.c',
  'terminal/tty.c',
  'trace_file.c',
  'view/view.c',
)

sdl = dependency('sdl2', version: '>=2.0.22', required: get_option('sdl'), include_type: 'system')
common_sources += sdl.found() ? files('window/window.c') : files('window/no_window.c')

common_deps = [app_dep, platform_dep, sdl]
common_dep = declare_dependency(
  link_with: static_library('common', common_sources, dependencies: common_deps),
  dependencies: common_deps,
)
