subdir('cli')
subdir('mpi')

c_examples = {}
foreach name : ['ageing', 'attack', 'bridge', 'istanbul']
  c_examples += {name: executable(name, 'c' / name + '.c', dependencies: [netrel_shared_dep, libm])}
endforeach
