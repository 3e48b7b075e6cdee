foreach name : has_python ? ['boards', 'inputs', 'language', 'module', 'plugin', 'runner', 'stand_ins'] : []
  test(
    'python-' + name.replace('_', '-'),
    pytest,
    args: [pytest_args, files('test_@0@.py'.format(name))],
    env: python_env,
    depends: python_package,
    suite: 'python',
    timeout: 600,
  )
endforeach

if has_python
  test(
    'released-python',
    pytest,
    args: [pytest_args, '-p', 'vfdemu.pytest_plugin', files('../../released/cac1338/test_program.py')],
    env: python_env,
    depends: python_package,
    suite: 'python',
    timeout: 600,
  )
endif
