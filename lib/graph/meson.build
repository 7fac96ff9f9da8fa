lib_sources += files(
  'adjacency.c',
  'attributes.c',
  'components.c',
  'criterion.c',
  'graph.c',
  'model.c',
  'names.c',
  'probabilities.c',
  'structure.c',
)
