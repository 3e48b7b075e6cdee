program_deps += dependency('libcjson')

subdir('demo')
subdir('live')
subdir('replay')
subdir('view')
