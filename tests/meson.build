# Each folder's tests are linked with that part of the program, and with what lies below it. Those
# that need real files have platform_dep too.
folders = {
  'app': [app_dep, platform_dep],
  'app/host': [app_dep, platform_dep],
  'app/live': [app_dep, platform_dep],
  'emu': [vfdemu_dep, util_dep],
  'formats': [formats_dep, render_dep, platform_dep],
  'formats/trace': [formats_dep, platform_dep],
  'frontends/common': [common_dep],
  'platform': [platform_dep, vfdemu_dep],
  'released': [declare_dependency(link_with: vfdemu_shared), base_dep],
  'render': [render_dep, platform_dep],
  'util': [util_dep],
}

check = dependency('check', required: get_option('tests'))
if check.found()
  suite_main = static_library(
    'suite',
    'support/suite.c',
    dependencies: [base_dep, check],
    build_by_default: false,
  )
endif

# These suites themselves call on POSIX, for signals, limits, links or patterns.
posix_suites = ['atomic-file', 'dropping', 'file', 'frame-files', 'loop', 'scripts', 'trace-pieces']

under_wine = not is_posix and meson.is_cross_build()

fuzzers = []
foreach folder, dependencies : folders
  # The folder adds its programs to these, as name: sources.
  suites = {}
  fuzz_targets = {}
  subdir(folder)

  foreach name, sources : check.found() ? suites : {}
    if not is_posix and name in posix_suites
      continue
    endif
    suite = executable(
      'test-' + name,
      sources,
      c_args: '-DTESTS_FOLDER="@0@"'.format(meson.current_source_dir()),
      dependencies: [dependencies, check],
      link_with: suite_main,
      build_by_default: false,
    )
    if under_wine
      env = {'WINEPATH': meson.project_build_root() / 'emu'}
      test(name, find_program('wine'), args: suite, env: env, suite: 'unit', timeout: 300)
    else
      test(name, suite, suite: 'unit', timeout: 300)
    endif
  endforeach

  foreach name, sources : get_option('fuzz') ? fuzz_targets : {}
    fuzzers += executable(
      'fuzz-' + name,
      sources,
      dependencies: dependencies,
      link_args: '-fsanitize=fuzzer',
    )
  endforeach
endforeach
if get_option('fuzz')
  alias_target('fuzzers', fuzzers)
endif

pytest = find_program('pytest-3', 'pytest', required: get_option('tests'))
if not pytest.found()
  subdir_done()
endif
pytest_args = ['-q', '-rsfE', '-p', 'no:cacheprovider']

if not is_posix
  if under_wine
    test('windows', pytest, args: [pytest_args, files('windows/test_windows.py')], timeout: 900, is_parallel: false)
  endif
  subdir_done()
endif

subdir('examples')
subdir('frontends/avr')
subdir('frontends/python')
subdir('frontends/sketch')

# Each file is a test of its own, so that they wait side by side. They are found, not listed, so
# that none can be forgotten; scripts/test configures afresh each time.
e2e_files = run_command(
  ['sh', '-c', 'cd "$0" && ls test_*.py', meson.current_source_dir() / 'e2e'],
  check: true,
)
foreach file : e2e_files.stdout().split()
  if ((file == 'test_window.py' and not sdl.found()) or
      (file in ['test_as.py', 'test_modem_lines.py'] and not is_linux))
    continue
  endif
  test(
    'e2e-' + file.substring(5, -3).replace('_', '-'),
    pytest,
    args: [pytest_args, is_linux ? [] : ['-m', 'not linux_only'], files('e2e' / file)],
    env: {'VFDEMU': vfdemu.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'},
    depends: [vfdemu, shim],
    suite: 'e2e',
    priority: 1,
    timeout: 600,
  )
endforeach
