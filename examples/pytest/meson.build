example_pytest = find_program('pytest-3', 'pytest', required: get_option('tests'))
if example_pytest.found()
  test(
    'pytest-example',
    vfdemu,
    args: [
      ['run', '--view', 'none', '--flow', 'none', '--control', 'pytest-example.ctl'],
      ['--', example_pytest.full_path(), '-q', '-p', 'no:cacheprovider'],
      meson.current_source_dir(),
    ],
    env: {'VFDEMU': vfdemu.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'},
    depends: shim,
    suite: 'examples',
    timeout: 300,
  )
endif
