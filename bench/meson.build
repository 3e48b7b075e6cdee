executable('bench-frame', 'frame.c', dependencies: parts_dep, build_by_default: false)
