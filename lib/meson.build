# A folder depends only on those before it.
lib_folders = [
  'core',
  'stats',
  'graph',
  'generate',
  'io',
  'results',
  'cuts',
  'montecarlo',
  'turnip',
  'order',
  'frontier',
  'enumerate',
  'bdd',
  'evaluate',
  'reliability',
  'service',
  'spectrum',
  'multistate',
  'lifetime',
  'design',
]

lib_sources = []
foreach folder : lib_folders
  subdir(folder)
endforeach

version_script = '-Wl,--version-script=' + meson.current_source_dir() / 'netrel.map'
is_elf = host_machine.system() not in ['windows', 'cygwin', 'darwin']

netrel_libraries = both_libraries(
  'netrel',
  lib_sources,
  c_args: '-DNETREL_BUILD_DLL',
  include_directories: public_include,
  dependencies: [libm, openmp],
  gnu_symbol_visibility: 'hidden',
  link_args: is_elf ? [version_script] : [],
  link_depends: 'netrel.map',
  version: meson.project_version(),
  install: true,
)

netrel_static_dep = declare_dependency(
  include_directories: public_include,
  link_with: netrel_libraries.get_static_lib(),
  dependencies: libm,
)
netrel_shared_dep = declare_dependency(
  include_directories: public_include,
  link_with: netrel_libraries.get_shared_lib(),
)
netrel_dep = get_option('default_library') == 'static' ? netrel_static_dep : netrel_shared_dep
meson.override_dependency('netrel', netrel_dep)

# For tests and benchmarks that reach behind the public API.
netrel_internal_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: netrel_static_dep,
)
