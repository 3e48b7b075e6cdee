avr_gcc = find_program('avr-gcc', required: false)
has_board = simavr.found() and avr_gcc.found()
if not has_board
  subdir_done()
endif

board = executable('board', 'board.c', dependencies: common_dep, link_depends: vfdemu_avr)

avr_compile = [avr_gcc, '-mmcu=atmega328p', '-DF_CPU=16000000UL', '-std=gnu11', '-Os', '-Wall']
avr_compile += ['-Wextra', '@INPUT@', '-o', '@OUTPUT@']
firmware = {}
foreach name, check : {'careful': '1', 'careless': '0'}
  firmware += {
    name: custom_target(
      input: 'avr/firmware.c',
      output: name + '.elf',
      command: [avr_compile, '-DCHECK_SBUSY=' + check],
      build_by_default: true,
    ),
  }
endforeach
