cli_sources = run_command('find', '.', '-name', '*.c', check: true).stdout().split()

# Linked statically, so that the installed command runs wherever the library went.
netrel_command = executable('netrel', cli_sources, dependencies: netrel_static_dep, install: true)
