project('host', 'c')

executable('host', 'bridge.c', dependencies: dependency('netrel', version: '>= 1.0'))
