subdir('bdf')
subdir('live')
subdir('trace')
subdir('wave')
