lib_sources += files(
  'gradient.c',
  'importance_measures.c',
  'joint_law.c',
  'origin.c',
  'polynomial.c',
  'spectrum.c',
  'spectrum_estimate.c',
  'ternary_estimate.c',
)
