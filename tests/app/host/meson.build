suites += {'wiring': files('test_wiring.c'), 'arduino': files('test_arduino.c')}
suites += {'inputs': files('test_inputs.c')}
fuzz_targets += {'intel-hex': files('fuzz_intel_hex.c')}
