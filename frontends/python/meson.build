python = import('python').find_installation(required: get_option('python'))
has_python = not meson.is_cross_build() and python.found() and python.language_version().version_compare('>=3.10')
if has_python
  python_headers = python.dependency(required: get_option('python'))
  has_python = python_headers.found()
endif
if has_python
  python_sources = files('binding.c', 'host.c', 'module.c', 'runner.c')
  subdir('vfdemu')
endif

# What a test needs to import the package from the build. An interpreter that loads sanitised code
# must have loaded the sanitiser first, and it never frees all of its own memory.
python_env = {'PYTHONPATH': meson.current_build_dir(), 'PYTHONDONTWRITEBYTECODE': '1'}
if get_option('b_sanitize').contains('address')
  asan = run_command(cc.cmd_array(), '-print-file-name=libasan.so', check: true).stdout().strip()
  python_env += {'LD_PRELOAD': asan, 'ASAN_OPTIONS': 'detect_leaks=0:verify_asan_link_order=0'}
endif
