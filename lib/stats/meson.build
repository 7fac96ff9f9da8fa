lib_sources += files(
  'bounded.c',
  'distributions.c',
  'estimate.c',
  'moments.c',
  'quantity.c',
  'tally.c',
)
