suites += {
  'frame-files': files('frames.c', 'test_frame_files.c'),
  'gif': files('test_gif.c'),
  'phosphor': files('frames.c', 'test_phosphor.c'),
  'reel': files('test_reel.c'),
  'stage': files('test_stage.c'),
  'terminal-art': files('test_terminal_art.c'),
}
if sdl.found()
  suites += {'dropping': files('test_dropping.c')}
endif
fuzz_targets += {'picture': files('fuzz_picture.c')}
