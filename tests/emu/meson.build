fixture = files('fixture.c', 'reference.c')
fuzzing = files('fuzzing.c', 'reference.c')
streams = files('streams.c')
pin_driver = files('pin_driver.c')

suites += {
  'scripts': files('test_scripts.c', 'byte_macros.c', 'script_reader.c') + fixture,
  'properties': files('test_properties.c') + fixture + streams + pin_driver,
  'serial-pins': files('test_serial_pins.c') + fixture + pin_driver,
  'spi-i2c': files('test_spi_i2c.c') + fixture + pin_driver,
  'wire-hints': files('test_wire_hints.c') + fixture + pin_driver,
  'bus-pins': files('test_bus_pins.c') + fixture + pin_driver,
  'port': files('test_port.c') + fixture,
  'library': files('test_library.c') + fixture,
}

fuzz_targets += {
  'gu7000': files('fuzz_gu7000.c') + fuzzing,
  'gu7806': files('fuzz_gu7806.c') + fuzzing,
  'pins': files('fuzz_pins.c') + fuzzing,
}

# Instrumented builds call their runtimes, so only a plain one can be held to the list.
is_plain = get_option('b_sanitize') == 'none' and not get_option('b_coverage')
if is_plain and is_posix and not get_option('fuzz')
  test(
    'symbols',
    find_program('check-symbols'),
    args: [vfdemu_static, vfdemu_shared],
    suite: 'unit',
  )
endif
