lib_sources += files(
  'births.c',
  'bit_parallel_merging.c',
  'border_states.c',
  'convolution.c',
  'cut_search.c',
  'importance_sampling.c',
  'merging.c',
  'trajectory.c',
  'turnip.c',
)
