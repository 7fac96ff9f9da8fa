lib_sources += files(
  'births.c',
  'bit_parallel_merging.c',
  'border_states.c',
  'cluster_growth.c',
  'convolution.c',
  'cut_search.c',
  'importance_sampling.c',
  'merging.c',
  'pooled_cuts.c',
  'trajectory.c',
  'turnip.c',
  'up_states.c',
)
