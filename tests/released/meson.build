suites += {'released-header': files('test_program.c')}
