suites += {
  'follower': files('test_follower.c'),
  'runner': files('fixture.c', 'test_runner.c'),
  'tx-queue': files('fixture.c', 'test_tx_queue.c'),
  'rfc2217': files('fixture.c', 'test_rfc2217.c'),
}
fuzz_targets += {
  'control': files('fuzz_control.c'),
  'rfc2217': files('fuzz_rfc2217.c', 'fixture.c'),
}
