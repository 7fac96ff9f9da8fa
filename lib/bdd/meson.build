lib_sources += files(
  'builder.c',
  'compile.c',
  'enumerate.c',
  'evaluate.c',
  'failure_sets.c',
  'gradient.c',
  'importance_spectrum.c',
  'multiprecision_gradient.c',
  'public_calls.c',
  'spectrum.c',
)
