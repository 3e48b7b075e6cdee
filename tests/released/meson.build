foreach release : ['4f0ff3d', 'cac1338']
  suites += {'released-header-' + release: files(release / 'test_program.c')}
endforeach
