add_languages('c', native: true)
gen_docs = executable(
  'gen-docs',
  ['gen_docs.c', 'commands.c', 'flags.c', '../../../app/settings.c'],
  ['../../../util/duration.c', '../../../util/error.c', '../../../util/suggest.c'],
  dependencies: meson.get_compiler('c', native: true).find_library('m', required: false),
  c_args: program_args,
  include_directories: [root, public],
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
    command: gen_docs,
    feed: true,
    capture: true,
    install: true,
    install_dir: page[2],
  )
endforeach
