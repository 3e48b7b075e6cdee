suites += {
  'frame-files': files('test_frame_files.c'),
  'gif': files('test_gif.c'),
  'ocr': files('test_ocr.c'),
  'phosphor': files('test_phosphor.c'),
  'window-layout': files('test_window_layout.c'),
  'terminal-art': files('test_terminal_art.c'),
}
