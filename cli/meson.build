program_deps += dependency('libcjson')
program_sources += files('interrupt.c')

subdir('demo')
subdir('live')
subdir('replay')
subdir('view')
