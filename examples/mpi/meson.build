# Built only where MPI is found. The library itself never links it.
mpi = dependency('mpi', language: 'c', required: false, include_type: 'system')
mpirun = find_program('mpirun', required: false)

if mpi.found() and not meson.is_cross_build()
  netrel_mpi = executable('netrel-mpi', 'spectrum.c', dependencies: [netrel_static_dep, mpi])
  if mpirun.found()
    test(
      'mpi',
      find_program('compare.sh'),
      args: [mpirun.full_path(), netrel_mpi, netrel_command, files('../networks/road.txt')],
      suite: 'examples',
      timeout: 120,
    )
  endif
endif
