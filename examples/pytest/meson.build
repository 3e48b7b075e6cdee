example_pytest = find_program('pytest-3', 'pytest', required: get_option('tests'))
if example_pytest.found() and has_python
  test(
    'pytest-example',
    example_pytest,
    args: ['-q', '-p', 'no:cacheprovider', '-p', 'vfdemu.pytest_plugin', meson.current_source_dir()],
    env: python_env + {'VFDEMU': vfdemu.full_path()},
    depends: [vfdemu, shim, python_package],
    suite: 'examples',
    timeout: 300,
  )
endif
