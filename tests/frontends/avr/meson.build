if has_board and import('fs').is_dir('/usr/share/arduino/hardware/arduino/avr')
  test(
    'arduino',
    pytest,
    args: [pytest_args, files('test_arduino.py')],
    env: {'BUILD': meson.project_build_root(), 'PYTHONDONTWRITEBYTECODE': '1'},
    depends: [vfdemu, vfdemu_avr],
    suite: 'examples',
    timeout: 600,
  )
elif has_board and get_option('simavr').enabled()
  error('the tests of vfdemu avr need arduino-core-avr')
endif
