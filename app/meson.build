app_sources = files(
  'array_writer.c',
  'check.c',
  'convert.c',
  'demo/art.c',
  'demo/script.c',
  'demo/tour_gu7000.c',
  'demo/tour_gu7806.c',
  'event_sender.c',
  'expectation.c',
  'host/arduino.c',
  'host/intel_hex.c',
  'host/peripherals.c',
  'host/pin_assignment.c',
  'host/suggestions.c',
  'host/wiring.c',
  'json_report.c',
  'listing.c',
  'listing_text.c',
  'live/follower.c',
  'live/pace.c',
  'live/recorder.c',
  'live/rfc2217.c',
  'live/runner.c',
  'live/serial_port.c',
  'live/tx_queue.c',
  'module_factory.c',
  'no_input.c',
  'picture_trace.c',
  'playback.c',
  'seek_index.c',
  'session.c',
  'settings.c',
  'setup.c',
  'verdict.c',
)

# These need cJSON or libpng. Nothing above refers to them, so the page's build can omit them.
app_native_sources = files('export.c', 'live/control_commands.c')

app_deps = [formats_dep, render_dep]
app_dep = declare_dependency(
  link_with: static_library('app', app_sources, app_native_sources, dependencies: app_deps),
  dependencies: app_deps,
)
