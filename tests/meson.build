test_args = [
  '-DNETREL_SOURCE="@0@"'.format(meson.project_source_root()),
  '-DNETREL_BUILD="@0@"'.format(meson.project_build_root()),
  '-DNETREL_PROJECT_VERSION="@0@"'.format(meson.project_version()),
]

support = static_library(
  'support',
  'support/command.c',
  'support/expect.c',
  'support/faults.c',
  'support/fixtures.c',
  'support/json.c',
  'support/main.c',
  'support/networks.c',
  'support/oracle.c',
  'support/problems.c',
  c_args: test_args,
  dependencies: [check, netrel_internal_dep],
)

# Each folder lists its programs, one source file each.
test_programs = []
foreach folder : [
  'core',
  'graph',
  'generate',
  'io',
  'montecarlo',
  'exact',
  'sets',
  'rare',
  'spectrum',
  'analysis',
  'multistate',
  'lifetime',
  'design',
  'cli',
]
  subdir(folder)
endforeach

foreach program : test_programs
  test(
    program.underscorify(),
    executable(
      program.underscorify(),
      program + '.c',
      c_args: test_args,
      include_directories: 'support',
      link_with: support,
      dependencies: [check, netrel_internal_dep, dependency('threads')],
    ),
    depends: netrel_command,
    suite: program.split('/')[0],
    timeout: 600,
  )
endforeach

foreach name, example : c_examples
  test(name, example, args: meson.project_source_root() / 'examples/networks', suite: 'examples')
endforeach
