lib_sources += files(
  'cut_list.c',
  'likely_cuts.c',
  'min_cut.c',
  'min_cut_bound.c',
  'minimal/cuts.c',
  'minimal/listing.c',
  'minimal/monotone.c',
  'minimal/overlap.c',
  'minimal/path_unions.c',
  'minimal/paths.c',
  'minimal/public_calls.c',
  'minimal/sides.c',
)
