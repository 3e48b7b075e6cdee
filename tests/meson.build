# Each folder adds its programs to these, as name: sources.
suites = {}
fuzz_targets = {}

foreach folder : [
  'app',
  'cli',
  'emu',
  'examples',
  'formats',
  'live',
  'platform',
  'render',
  'trace',
  'util',
]
  subdir(folder)
endforeach

check = dependency('check', required: get_option('tests'))
if check.found()
  foreach name, sources : suites
    suite = executable(
      'test-' + name,
      [sources, 'support/suite.c'],
      c_args: '-DTESTS_FOLDER="@0@"'.format(meson.current_source_dir()),
      dependencies: [cli_dep, check],
      build_by_default: false,
    )
    test(name, suite, suite: 'unit', timeout: 300)
  endforeach
endif

pytest = find_program('pytest-3', 'pytest', required: get_option('tests'))
if pytest.found()
  test(
    'e2e',
    pytest,
    args: ['-q', '-rsfE', '-p', 'no:cacheprovider', meson.current_source_dir() / 'e2e'],
    env: {'VFDEMU': vfdemu.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'},
    depends: [vfdemu, shim],
    suite: 'e2e',
    timeout: 1200,
  )
endif

if get_option('fuzz')
  fuzzers = []
  foreach name, sources : fuzz_targets
    fuzzers += executable(
      'fuzz-' + name,
      sources,
      dependencies: cli_dep,
      link_args: '-fsanitize=fuzzer',
    )
  endforeach
  alias_target('fuzzers', fuzzers)
endif
