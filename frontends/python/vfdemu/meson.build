package_files = [
  'GPIO.py',
  '__init__.py',
  '__main__.py',
  '_core.pyi',
  'circuitpython.py',
  'clock.py',
  'framebuf.py',
  'gpiozero.py',
  'host.py',
  'language.py',
  'lgpio.py',
  'libraries.py',
  'machine.py',
  'module.py',
  'network.py',
  'peripherals.py',
  'py.typed',
  'pytest_plugin.py',
  'raspberry_pi.py',
  'script.py',
  'serial.py',
]

# It keeps to Python's stable ABI, and holds the program's own code, window and all.
python_core = shared_module(
  '_core.abi3',
  python_sources,
  name_prefix: '',
  dependencies: [common_dep, python_headers.partial_dependency(compile_args: true).as_system()],
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  gnu_symbol_visibility: 'hidden',
  install: wheel,
  install_dir: python.get_install_dir(pure: false, subdir: 'vfdemu'),
)
if wheel
  python.install_sources(package_files, pure: false, subdir: 'vfdemu')
endif

# With these beside it, PYTHONPATH=build/frontends/python is as good as an installation.
python_package = custom_target(
  'python-package',
  input: package_files,
  output: package_files,
  command: ['cp', '@INPUT@', '@OUTDIR@'],
  depends: python_core,
  build_by_default: true,
)
