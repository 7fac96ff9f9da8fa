lib_sources += files(
  'cases.c',
  'gradient.c',
  'importance_measures.c',
  'importance_spectrum.c',
  'joint_law.c',
  'origin.c',
  'polynomial.c',
  'signature.c',
  'spectrum.c',
  'spectrum_estimate.c',
  'spectrum_evaluate.c',
  'ternary_estimate.c',
)
