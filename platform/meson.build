platform_sources = files(
  'atomic_file.c',
  'control_client.c',
  'control_server.c',
  'directory.c',
  'file.c',
  'file_watch.c',
  'log.c',
  'loop.c',
  'process.c',
  'stream.c',
  'tcp.c',
)
sdl = dependency('sdl2', version: '>=2.0.22', required: get_option('sdl'), include_type: 'system')
if sdl.found() and host_machine.system() == 'windows'
  # SDL's flags would put its own main() before ours.
  sdl_flags = declare_dependency(compile_args: ['-DSDL_MAIN_HANDLED', '-Umain'])
  sdl = declare_dependency(dependencies: [sdl, sdl_flags])
endif
libuv_names = host_machine.system() == 'windows' ? ['libuv-static', 'libuv'] : ['libuv']
libuv = dependency(libuv_names, version: '>=1.40', include_type: 'system')
platform_deps = [util_dep, libuv, dependency('threads'), sdl]

is_posix = host_machine.system() != 'windows'
if is_posix
  platform_sources += files(
    'posix/child.c',
    'posix/descriptor.c',
    'posix/file_lock.c',
    'posix/input.c',
    'posix/process.c',
    'posix/pty.c',
    'posix/serial_device.c',
    'posix/socket.c',
    'posix/tool.c',
    'posix/tty.c',
    'posix/worker.c',
  )
  platform_sources += sdl.found() ? files('posix/desktop.c') : []
else
  platform_sources += files(
    'win32/child.c',
    'win32/desktop.c',
    'win32/file_lock.c',
    'win32/input.c',
    'win32/pipe.c',
    'win32/process.c',
    'win32/serial_device.c',
    'win32/tty.c',
  )
endif

shim = []
is_linux = host_machine.system() == 'linux' and not get_option('linux').disabled()
if is_linux
  platform_sources += files(
    'linux/clock.c',
    'linux/descendants.c',
    'linux/serial.c',
    'linux/shim_server.c',
    'linux/unnamed_file.c',
  )

  # It is loaded into ordinary programs, so it has none of the build's instrumentation.
  shim_dir = get_option('libdir') / 'vfdemu'
  shim = shared_module(
    'vfdemu-shim',
    ['linux/shim.c', 'linux/shim_redirect.c'],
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

  # Compiled and never linked, so that the compilers and linters see them here too.
  static_library('not-linux', 'not_linux.c', 'posix/not_linux.c', dependencies: platform_deps)
else
  platform_sources += files('not_linux.c') + (is_posix ? files('posix/not_linux.c') : [])
endif

platform_dep = declare_dependency(
  link_with: static_library('platform', platform_sources, dependencies: platform_deps),
  dependencies: platform_deps,
)
