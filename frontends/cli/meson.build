cli_sources = files(
  'args/commands.c',
  'args/flags.c',
  'args/help.c',
  'args/parse.c',
  'cmd_check.c',
  'cmd_convert.c',
  'cmd_ctl.c',
  'cmd_decode.c',
  'cmd_demo.c',
  'cmd_font.c',
  'cmd_models.c',
  'cmd_replay.c',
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
cli_sources += sdl.found() ? files('window/window.c') : files('window/no_window.c')

cli_deps = [app_dep, platform_dep, sdl]
cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, dependencies: cli_deps),
  dependencies: cli_deps,
)

subdir('args')
