lib_sources += files('cubic.c', 'generate.c', 'geometric.c', 'preferential.c', 'regular.c')
