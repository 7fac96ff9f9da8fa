lib_sources += files('loads.c', 'service.c')
