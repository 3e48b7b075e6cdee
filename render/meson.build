render_sources = files(
  'canvas.c',
  'frame.c',
  'frame_file.c',
  'ocr/glyph_index.c',
  'ocr/ocr.c',
  'ocr/review.c',
  'ocr/scan.c',
  'ocr/select.c',
  'ocr/spacing.c',
  'phosphor.c',
  'picture.c',
  'style.c',
  'terminal_art.c',
  'tube.c',
  'ui/history.c',
  'ui/inspector.c',
  'ui/keys.c',
  'ui/memory_map.c',
  'ui/message_panels.c',
  'ui/messages.c',
  'ui/text_grid.c',
  'ui/view_model.c',
  'ui/window_input.c',
  'ui/window_layout.c',
)

# These call libpng and giflib. Nothing above refers to them, so a build can omit them.
render_codec_sources = files('frame_png.c', 'gif_recorder.c')

# Not every system gives giflib a pkg-config file.
giflib = dependency('libgif', method: 'pkg-config', required: false)
if not giflib.found()
  giflib = cc.find_library('gif', has_headers: 'gif_lib.h', required: not wasm)
endif

render_deps = [util_dep, vfdemu_dep, dependency('libpng', required: not wasm), giflib]
render_dep = declare_dependency(
  link_with: static_library(
    'render',
    render_sources + render_codec_sources,
    dependencies: render_deps,
  ),
  dependencies: render_deps,
)
