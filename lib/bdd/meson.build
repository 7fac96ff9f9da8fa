lib_sources += files(
  'add_groups.c',
  'builder.c',
  'compile.c',
  'compile_by_enumeration.c',
  'diagram_handle.c',
  'evaluate.c',
  'failure_sets.c',
  'gradient.c',
  'importance_spectrum.c',
  'multiprecision_gradient.c',
  'signature.c',
  'spectrum.c',
)
