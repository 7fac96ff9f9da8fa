lib_sources += files(
  'distributions.c',
  'estimate.c',
  'intervals.c',
  'moments.c',
  'quantity.c',
  'tail.c',
)
