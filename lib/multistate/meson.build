lib_sources += files('multistate.c', 'ternary.c')
