embeddings = [executable('embed', 'embed.c', dependencies: vfdemu_dep)]
if add_languages('cpp', native: false, required: false)
  embed_cpp = configure_file(input: 'embed.c', output: 'embed.cpp', copy: true)
  embeddings += executable('embed-cpp', embed_cpp, dependencies: vfdemu_dep)
endif

subdir('pytest')
subdir('simavr')
