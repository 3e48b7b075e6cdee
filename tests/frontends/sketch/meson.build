if is_posix and pytest.found()
  test(
    'sketch',
    pytest,
    args: [pytest_args, files('test_sketch.py')],
    env: {
      'BUILD': meson.project_build_root(),
      'PYTHONDONTWRITEBYTECODE': '1',
      'XDG_CACHE_HOME': meson.current_build_dir() / 'cache',
    },
    depends: vfdemu,
    suite: 'examples',
    timeout: 900,
  )
endif
