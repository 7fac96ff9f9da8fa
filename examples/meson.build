subdir('cli')
subdir('mpi')

c_examples = {}
foreach source : run_command('find', 'c', '-name', '*.c', check: true).stdout().split()
  name = source.split('/')[1].split('.')[0]
  c_examples += {name: executable(name, source, dependencies: [netrel_shared_dep, libm])}
endforeach
