# It is loaded into ordinary programs, so it has none of the build's instrumentation.
shim_dir = get_option('libdir') / 'vfdemu'
shim = shared_module(
  'vfdemu-shim',
  ['shim.c', 'shim_redirect.c'],
  c_args: ['-D_GNU_SOURCE'] + (get_option('fuzz') ? ['-fno-sanitize=fuzzer-no-link'] : []),
  dependencies: cc.find_library('dl', required: false),
  include_directories: root,
  override_options: ['b_sanitize=none', 'b_coverage=false'],
  install: not wheel,
  install_dir: shim_dir,
)

bindir = get_option('prefix') / get_option('bindir')
bindir_to_shim = run_command(
  find_program('python3'),
  '-c',
  'import os, sys; print(os.path.relpath(*sys.argv[1:]))',
  get_option('prefix') / shim_dir,
  bindir,
  check: true,
)
shim_paths = configuration_data()
shim_paths.set_quoted('SHIM_NAME', 'libvfdemu-shim.so')
shim_paths.set_quoted('SHIM_IN_BUILD', 'platform')
shim_paths.set_quoted('SHIM_BINDIR', bindir)
shim_paths.set_quoted('SHIM_FROM_BINDIR', bindir_to_shim.stdout().strip())
configure_file(output: 'shim_paths.h', configuration: shim_paths)

platform_sources = files(
  'atomic_file.c',
  'child.c',
  'clock.c',
  'control_server.c',
  'file.c',
  'log.c',
  'pollset.c',
  'pty.c',
  'serial_device.c',
  'shim_server.c',
  'signals.c',
  'socket.c',
  'tcp.c',
)
platform_deps = [util_dep]
platform_dep = declare_dependency(
  link_with: static_library('platform', platform_sources, dependencies: platform_deps),
  dependencies: platform_deps,
)
