lib_sources += files('importance.c', 'reliability.c')
