project(
  'vfdemu',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments('-Wconversion', '-Wshadow', '-Wstrict-prototypes', '-Wvla'),
  language: 'c',
)
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

root = include_directories('.')
wheel = get_option('wheel')
# The page's build, which leaves out the few sources that call a native library.
wasm = host_machine.cpu_family() == 'wasm32'

subdir('fonts')
subdir('emu')

# As a subproject, the library alone is built unless more is asked for.
program = get_option('program').disable_auto_if(meson.is_subproject())
if not program.disabled()
  program_args = ['-D_GNU_SOURCE', '-DVFDEMU_VERSION="@0@"'.format(meson.project_version())]
  if host_machine.system() == 'windows'
    program_args += ['-D__USE_MINGW_ANSI_STDIO=1', '-DNOMINMAX', '-Dtimegm=_mkgmtime']
    # gcc would check C99's formats against Microsoft's, and MinGW's own isnan() narrows a double.
    program_args += ['-Wno-format', '-Wno-float-conversion']
  endif
  lacking = []
  foreach name : ['memmem', 'memrchr', 'stpcpy', 'strcasestr', 'strndup', 'strsep']
    if not cc.has_header_symbol('string.h', name, args: program_args)
      lacking += '-DLACKS_' + name.to_upper()
    endif
  endforeach
  if lacking.length() > 0
    program_args += [lacking, '-include', 'util/libc.h']
  endif
  base_dep = declare_dependency(
    compile_args: program_args,
    dependencies: cc.find_library('m', required: false),
    include_directories: [root, public],
  )
  subdir('util')
  subdir('formats')
  subdir('render')
  subdir('app')
  if wasm
    subdir('frontends/web')
    subdir_done()
  endif

  subdir('platform')
  subdir('frontends/common')
  subdir('frontends/python')
  if wheel
    subdir_done()
  endif

  subdir('frontends/cli')
  subdir('frontends/sketch')

  # Defined here, so that the program is at the top of the build directory.
  vfdemu = executable('vfdemu', cli_sources, sketch_sources, dependencies: common_dep, install: true)
  subdir('frontends/avr')
  vfdemu_avr = []
  if simavr.found()
    vfdemu_avr = executable('vfdemu-avr', avr_sources, dependencies: [common_dep, simavr], install: true)
  endif
  alias_target('program', vfdemu, vfdemu_avr, shim)

  subdir('bench')
  subdir('examples')
  subdir('tests')
endif
