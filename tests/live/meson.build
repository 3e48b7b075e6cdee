suites += {
  'feed': files('rig.c', 'test_feed.c'),
  'rfc2217': files('rig.c', 'test_rfc2217.c'),
}
fuzz_targets += {
  'control': files('fuzz_control.c', 'rig.c'),
  'rfc2217': files('fuzz_rfc2217.c', 'rig.c'),
}
