suites += {
  'frame-files': files('frames.c', 'test_frame_files.c'),
  'gif': files('test_gif.c'),
  'ocr': files('test_ocr.c'),
  'phosphor': files('frames.c', 'test_phosphor.c'),
  'window-layout': files('test_window_layout.c'),
  'terminal-art': files('test_terminal_art.c'),
}
fuzz_targets += {'picture': files('fuzz_picture.c')}
