rig = files('rig.c')
streams = files('streams.c')
wires = files('wires.c')

suites += {
  'scripts': files('test_scripts.c', 'spelling.c') + rig,
  'properties': files('test_properties.c') + rig + streams + wires,
  'serial-pins': files('test_serial_pins.c') + rig + wires,
  'bus-pins': files('test_bus_pins.c') + rig + wires,
  'port': files('test_port.c') + rig,
  'library': files('test_library.c') + rig,
}

fuzz_targets += {
  'gu7000': files('fuzz_gu7000.c', 'fuzzing.c'),
  'gu7806': files('fuzz_gu7806.c', 'fuzzing.c'),
  'pins': files('fuzz_pins.c', 'fuzzing.c'),
}

# Instrumented builds call their runtimes, so only a plain one can be held to the list.
if get_option('b_sanitize') == 'none' and not get_option('b_coverage') and not get_option('fuzz')
  test(
    'symbols',
    find_program('check-symbols'),
    args: [vfdemu_static, vfdemu_shared],
    suite: 'unit',
  )
endif
