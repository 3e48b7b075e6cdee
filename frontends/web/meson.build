web_sources = files(
  'c/choices.c',
  'c/environment.c',
  'c/live.c',
  'c/picture.c',
  'c/replay.c',
  'c/report.c',
  'c/run.c',
)

# Made from sources, since Meson links libraries with --start-group, which wasm-ld lacks.
executable(
  'vfdemu.wasm',
  [web_sources, app_sources, render_sources, formats_sources, util_sources, emu_sources, font_tables],
  c_args: program_args,
  include_directories: [root, public],
  gnu_symbol_visibility: 'hidden',
  link_args: [
    '-mexec-model=reactor',
    '-Wl,--strip-all,--export-dynamic,--export=malloc,--export=free',
    # The stack comes first in memory, so that overflowing it traps instead of overwriting data.
    '-Wl,--stack-first,-z,stack-size=2097152',
  ],
)
