lib_sources += files(
  'compute.c',
  'estimate.c',
  'evaluate.c',
  'joint.c',
  'limits.c',
  'method.c',
  'origin.c',
  'runs.c',
  'sample.c',
  'sequences.c',
  'spectrum.c',
  'spread.c',
)
