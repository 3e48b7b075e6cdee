util_sources = files(
  'duration.c',
  'error.c',
  'libc.c',
  'storage.c',
  'suggest.c',
  'utf8.c',
  'writer.c',
)
util_deps = [base_dep]
util_dep = declare_dependency(
  link_with: static_library('util', util_sources, dependencies: util_deps),
  dependencies: util_deps,
)
