lib_sources += files(
  'cuts.c',
  'floor.c',
  'listing.c',
  'monotone.c',
  'overlap.c',
  'paths.c',
  'routes.c',
  'sets.c',
  'singles.c',
  'unions.c',
)
