test_args = [
  '-DNETREL_SOURCE="@0@"'.format(meson.project_source_root()),
  '-DNETREL_BUILD="@0@"'.format(meson.project_build_root()),
  '-DNETREL_PROJECT_VERSION="@0@"'.format(meson.project_version()),
]

support = static_library(
  'support',
  'support/command.c',
  'support/estimates.c',
  'support/expect.c',
  'support/faults.c',
  'support/fixtures.c',
  'support/json.c',
  'support/main.c',
  'support/networks.c',
  'support/oracle.c',
  'support/problems.c',
  'support/service_oracle.c',
  c_args: test_args,
  dependencies: [check, netrel_internal_dep],
)

# Each folder lists its programs, one source file each.
test_programs = []
test_folders = [
  'core',
  'stats',
  'graph',
  'generate',
  'io',
  'montecarlo',
  'exact',
  'sets',
  'rare',
  'evaluate',
  'spectrum',
  'service',
  'groups',
  'scenarios',
  'devices',
  'multistate',
  'lifetime',
  'design',
  'guest',
  'cli',
]
foreach folder : test_folders
  subdir(folder)
endforeach

threads = dependency('threads')
python = find_program('python3')

test_sources = {
  'api/null_calls': custom_target(
    'null_calls',
    output: 'null_calls.c',
    command: [python, '-B', files('api/write_null_calls.py'), '@OUTPUT@'],
    depends: netrel_libraries.get_static_lib(),
  ),
}
foreach program : test_programs
  test_sources += {program: program + '.c'}
endforeach

foreach program, source : test_sources
  test(
    program.underscorify(),
    executable(
      program.underscorify(),
      source,
      c_args: test_args,
      include_directories: 'support',
      link_with: support,
      dependencies: [check, netrel_internal_dep, threads],
    ),
    depends: netrel_command,
    suite: program.split('/')[0],
    timeout: 600,
  )
endforeach

# Linked to the shared library, so that .ci/released can put a later one in its place.
test(
  'api_sizes',
  executable(
    'api_sizes',
    'api/sizes.c',
    include_directories: 'support',
    objects: support.extract_objects('support/expect.c', 'support/fixtures.c', 'support/main.c'),
    dependencies: [check, libm, netrel_shared_dep],
  ),
  suite: 'api',
)

foreach name, example : c_examples
  test(name, example, args: meson.project_source_root() / 'examples/networks', suite: 'examples')
endforeach

test('browser', python, args: [files('cli/browser.py'), netrel_command], suite: 'cli', timeout: 600)
test('gdal', find_program('cli/gdal'), args: netrel_command, suite: 'cli', timeout: 600)

# Instrumented builds add symbols, and would only run the docs' commands again more slowly.
if get_option('b_sanitize') == 'none' and not get_option('b_coverage')
  libraries = [netrel_libraries.get_shared_lib(), netrel_libraries.get_static_lib()]
  test('surface', python, args: ['-B', files('api/surface.py'), libraries], suite: 'api')
  test('docs', python, args: [files('docs/examples.py'), netrel_command], suite: 'docs', timeout: 600)
endif
