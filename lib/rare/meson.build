lib_sources += files(
  'births.c',
  'border.c',
  'convolution.c',
  'cut_tree.c',
  'cuts.c',
  'merging.c',
  'min_cut.c',
  'steering.c',
  'moments.c',
  'trajectory.c',
  'turnip.c',
)
