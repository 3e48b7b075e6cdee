common_sources = files(
  'args/commands.c',
  'args/files.c',
  'args/flags.c',
  'args/help.c',
  'args/parse.c',
  'environment.c',
  'live/console.c',
  'live/device_port.c',
  'live/live.c',
  'live/ports.c',
  'live/server_ports.c',
  'live/watch.c',
  'outputs.c',
  'program.c',
  'terminal/terminal.c',
  'trace_file.c',
  'view/view.c',
)

common_sources += is_posix ? files('live/pty_port.c') : []
common_sources += sdl.found() ? files('window/window.c') : files('window/no_window.c')

common_deps = [app_dep, platform_dep, sdl]
common_dep = declare_dependency(
  link_with: static_library(
    'common',
    common_sources,
    c_args: '-DDEFAULT_PORT=' + (is_posix ? 'pty_port' : 'pipe_port'),
    dependencies: common_deps,
  ),
  dependencies: common_deps,
)
