foreach name : has_python ? ['module', 'plugin', 'runner', 'stand_ins'] : []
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
