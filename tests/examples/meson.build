example_tests = {'embed': embeddings}
if has_board
  example_tests += {'simavr': [board, firmware['careful'], firmware['careless']]}
  foreach name : ['lcd', 'spi', 'usart']
    elf = custom_target(input: 'avr' / name + '.c', output: name + '.elf', command: avr_compile)
    example_tests += {'simavr': example_tests['simavr'] + elf}
  endforeach
endif

foreach name, programs : example_tests
  test(
    name,
    pytest,
    args: [pytest_args, files('test_@0@.py'.format(name))],
    env: {'BUILD': meson.current_build_dir() / '..' / '..', 'PYTHONDONTWRITEBYTECODE': '1'},
    depends: programs,
    suite: 'examples',
    timeout: 600,
  )
endforeach
