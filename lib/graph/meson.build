lib_sources += files(
  'adjacency.c',
  'attributes.c',
  'blocks.c',
  'components.c',
  'criterion.c',
  'graph.c',
  'model.c',
  'names.c',
  'probabilities.c',
  'reduce.c',
  'shrink.c',
  'structure.c',
)
