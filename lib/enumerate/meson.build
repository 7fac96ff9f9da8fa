lib_sources += files('joint_spectrum.c', 'ternary_spectrum.c')
