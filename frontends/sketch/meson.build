if not is_posix
  sketch_sources = files('no_sketch.c')
  subdir_done()
endif

core_files = custom_target(
  'core-files',
  input: files(
    '../../platform/posix/worker_self.c',
    '../../platform/worker_self.h',
    'core/Arduino.h',
    'core/EEPROM.h',
    'core/SPI.h',
    'core/SoftwareSerial.h',
    'core/Wire.h',
    'core/arduino.cpp',
    'core/buses.c',
    'core/clock.c',
    'core/internal.h',
    'core/numbers.c',
    'core/pins.c',
    'core/stream.cpp',
    'core/tasks.c',
    'core/vfdemu/avr.h',
    'core/vfdemu/calls.h',
    'core/vfdemu/cpp.h',
    'core/vfdemu/esp.h',
    'core/vfdemu/esp32.h',
    'core/vfdemu/freertos.h',
    'core/vfdemu/libc.h',
    'core/vfdemu/rp2040.h',
    'core/vfdemu/serial.h',
    'core/vfdemu/sketch.h',
    'core/vfdemu/stm32.h',
    'core/vfdemu/stream.h',
    'core/vfdemu/wstring.h',
    'core/wstring.cpp',
  ),
  output: 'core_files.c',
  command: [find_program('python3'), files('embed.py'), '@OUTPUT@', meson.project_source_root(), '@INPUT@'],
)

sketch_sources = [core_files] + files(
  'boards.c',
  'build.c',
  'cache.c',
  'compile.c',
  'compiler_errors.c',
  'ending.c',
  'libraries.c',
  'list.c',
  'main.c',
  'platformio.c',
  'project.c',
  'prototypes.c',
  'server.c',
)
