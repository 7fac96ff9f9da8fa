project(
  'netrel',
  'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 0.61.0',
  default_options: ['c_std=c11', 'buildtype=release', 'optimization=2', 'warning_level=3'],
)

cc = meson.get_compiler('c')

# Contraction would make seeded results depend on the processor.
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  cc.get_supported_arguments(
    '-ffp-contract=off',
    '-Wcast-qual',
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

# MinGW's isnan and isfinite macros convert to float in a branch that is never taken.
if host_machine.system() == 'windows'
  add_project_arguments(cc.get_supported_arguments('-Wno-float-conversion'), language: 'c')
endif

libm = cc.find_library('m', required: false)
openmp = dependency('openmp', required: get_option('openmp'))

public_include = include_directories('include')
install_subdir('include/netrel', install_dir: get_option('includedir') / 'netrel-1')

subdir('lib')
subdir('pkgconfig')

if not meson.is_subproject()
  subdir('examples')
  subdir('bench')
  install_man('doc/netrel.1')
  check = dependency('check', required: get_option('tests'))
  if check.found()
    subdir('tests')
  endif
endif
