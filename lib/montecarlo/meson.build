lib_sources += files('crude.c', 'growth.c', 'levels.c', 'sampler.c', 'walker.c')
