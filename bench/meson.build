executable('bench-frame', 'frame.c', dependencies: common_dep, build_by_default: false)

vterm = dependency('vterm', required: false)
if vterm.found()
  executable('bench-vterm', 'vterm.c', dependencies: vterm, build_by_default: false)
endif
if simavr.found()
  executable('bench-bare-simavr', 'bare_simavr.c', dependencies: simavr, build_by_default: false)
endif
