# Someone else's project, for .ci/try-install, which puts vfdemu in its subprojects folder.
project('user', 'c')

test('user', executable('user', 'user.c', dependencies: dependency('vfdemu')))
