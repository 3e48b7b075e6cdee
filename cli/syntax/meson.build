tables = files('commands.c', 'flags.c')
program_sources += [tables, files('help.c', 'parse.c', 'value.c')]

add_languages('c', native: true)
expand = executable(
  'expand',
  ['expand.c', tables],
  c_args: program_args,
  include_directories: [root, '../../emu/include'],
  native: true,
)
foreach page : [
  ['vfdemu.1.in', 'vfdemu.1', get_option('mandir') / 'man1'],
  ['completion.bash', 'vfdemu', get_option('datadir') / 'bash-completion/completions'],
]
  custom_target(
    page[0],
    input: page[0],
    output: page[1],
    command: expand,
    feed: true,
    capture: true,
    install: true,
    install_dir: page[2],
  )
endforeach
