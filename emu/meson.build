emu_sources = files(
  'config.c',
  'diagnostics.c',
  'glyphs.c',
  'gu7000/commands.c',
  'gu7000/firmware.c',
  'gu7000/font.c',
  'gu7000/glass.c',
  'gu7000/image_hint.c',
  'gu7000/images.c',
  'gu7000/intent_hints.c',
  'gu7000/memory.c',
  'gu7000/messages.c',
  'gu7000/offscreen_hint.c',
  'gu7000/parser.c',
  'gu7000/settings.c',
  'gu7000/text.c',
  'gu7000/windows.c',
  'gu7806/areas.c',
  'gu7806/cells.c',
  'gu7806/charset.c',
  'gu7806/commands.c',
  'gu7806/firmware.c',
  'gu7806/graphics.c',
  'gu7806/lcd.c',
  'gu7806/messages.c',
  'gu7806/offscreen_hint.c',
  'gu7806/parser.c',
  'gu7806/port.c',
  'gu7806/reads.c',
  'hints/baud_detect.c',
  'hints/protocol_detect.c',
  'hints/utf8_detect.c',
  'link/async.c',
  'link/byte_api.c',
  'link/fast_path.c',
  'link/i2c.c',
  'link/links.c',
  'link/parallel.c',
  'link/pins.c',
  'link/reset.c',
  'link/rx_buffer.c',
  'link/scheduler.c',
  'link/sync.c',
  'listeners.c',
  'models.c',
  'properties.c',
  'strbuf.c',
  'vfdemu.c',
)
public = include_directories('include')

# Every external symbol begins with vfd_, so that none can clash with a user's own in a static
# link. The shared library exports only those of vfdemu.h.
install = not meson.is_subproject() and not wheel
vfdemu_static = static_library(
  'vfdemu',
  [emu_sources, font_tables],
  include_directories: [root, public],
  gnu_symbol_visibility: 'hidden',
  override_options: ['b_lto=false'],
  pic: true,
  install: install,
)
vfdemu_shared = shared_library(
  'vfdemu',
  link_whole: vfdemu_static,
  version: meson.project_version(),
  soversion: 0,
  install: install,
  build_by_default: install,
)

vfdemu_dep = declare_dependency(link_with: vfdemu_static, include_directories: public)
meson.override_dependency('vfdemu', vfdemu_dep)

if install
  install_headers('include/vfdemu.h')
  import('pkgconfig').generate(
    vfdemu_shared,
    description: 'Graphic VFD modules by Futaba and Noritake, emulated to the nanosecond',
  )
endif
