# The harness needs POSIX. Nothing here is built unless asked for: `ninja benchmarks`.
if host_machine.system() == 'windows'
  subdir_done()
endif

baseline = executable('baseline', 'harness/baseline.c', build_by_default: false)

harness = static_library(
  'harness',
  'harness/harness.c',
  'harness/problems.c',
  c_args: [
    '-DNETREL_SOURCE="@0@"'.format(meson.project_source_root()),
    '-DNETREL_BASELINE="@0@"'.format(baseline.full_path()),
  ],
  dependencies: netrel_internal_dep,
  build_by_default: false,
)

benchmarks = []
foreach name : [
  'crude',
  'cuts',
  'design',
  'devices',
  'efficiency',
  'exact',
  'groups',
  'growth',
  'intervals',
  'limits',
  'models',
  'reading',
  'sampling',
  'scenarios',
  'service',
  'signature',
]
  benchmarks += executable(
    name,
    name + '.c',
    include_directories: 'harness',
    link_with: harness,
    c_args: '-DNETREL_COMMAND="@0@"'.format(netrel_command.full_path()),
    link_depends: name == 'limits' ? netrel_command : baseline,
    dependencies: netrel_internal_dep,
    build_by_default: false,
  )
endforeach
alias_target('benchmarks', baseline, harness, benchmarks)
