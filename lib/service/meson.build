lib_sources += files('isolation.c', 'loads.c', 'service.c', 'single_faults.c')
