cli_sources = files(
  'cmd_check.c',
  'cmd_convert.c',
  'cmd_ctl.c',
  'cmd_decode.c',
  'cmd_demo.c',
  'cmd_font.c',
  'cmd_models.c',
  'cmd_replay.c',
  'cmd_run.c',
  'main.c',
)

# The pages are made from the program's own tables, so a cross build needs an exe_wrapper for them.
if not meson.can_run_host_binaries()
  subdir_done()
endif
gen_docs = executable('gen-docs', 'gen_docs.c', dependencies: common_dep)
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
