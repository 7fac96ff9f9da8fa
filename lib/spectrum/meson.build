lib_sources += files(
  'combine.c',
  'combine_curves.c',
  'combine_sets.c',
  'compute.c',
  'dominance.c',
  'evaluate.c',
  'file_fields.c',
  'file_read.c',
  'file_write.c',
  'importance.c',
  'sequences.c',
)
