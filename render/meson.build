program_sources += files(
  'canvas.c',
  'dots_file.c',
  'frame.c',
  'frame_file.c',
  'gif.c',
  'gif_writer.c',
  'housing.c',
  'layout.c',
  'look.c',
  'pbm_file.c',
  'phosphor.c',
  'png_file.c',
  'terminal_art.c',
)

# Not every system gives giflib a pkg-config file.
giflib = dependency('libgif', method: 'pkg-config', required: false)
if not giflib.found()
  giflib = cc.find_library('gif', has_headers: 'gif_lib.h')
endif
program_deps += [dependency('libpng'), giflib]

subdir('stage')
subdir('text')
