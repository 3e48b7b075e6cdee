suites += {'wiring': files('test_wiring.c'), 'arduino': files('test_arduino.c')}
fuzz_targets += {'intel-hex': files('fuzz_intel_hex.c')}
