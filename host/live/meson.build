# It is loaded into ordinary programs, so it has none of the build's instrumentation.
shim_folder = get_option('libdir') / 'vfdemu'
shim = shared_module(
  'vfdemu-shim',
  'shim.c',
  c_args: ['-D_GNU_SOURCE'] + (get_option('fuzz') ? ['-fno-sanitize=fuzzer-no-link'] : []),
  dependencies: cc.find_library('dl', required: false),
  include_directories: root,
  override_options: ['b_sanitize=none', 'b_coverage=false'],
  install: true,
  install_dir: shim_folder,
)

bindir = get_option('prefix') / get_option('bindir')
way_to_shim = run_command(
  find_program('python3'),
  '-c',
  'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / shim_folder,
  bindir,
  check: true,
)
shim_paths = configuration_data()
shim_paths.set_quoted('SHIM_NAME', 'libvfdemu-shim.so')
shim_paths.set_quoted('SHIM_IN_BUILD', 'host/live')
shim_paths.set_quoted('SHIM_BINDIR', bindir)
shim_paths.set_quoted('SHIM_FROM_BINDIR', way_to_shim.stdout().strip())
configure_file(output: 'shim_paths.h', configuration: shim_paths)

program_sources += files(
  'child.c',
  'control.c',
  'control_socket.c',
  'descriptor.c',
  'feed.c',
  'modem.c',
  'port_link.c',
  'preload.c',
  'pty.c',
  'recorder.c',
  'rfc2217.c',
  'tcp.c',
  'tcp_listener.c',
  'uart.c',
  'wall_clock.c',
)
