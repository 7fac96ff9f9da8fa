lib_sources += files(
  'multistate.c',
  'rows.c',
  'share.c',
  'slope.c',
  'tally.c',
  'ternary.c',
  'ternary_exact.c',
  'ternary_judge.c',
  'ternary_sample.c',
  'ternary_value.c',
  'window.c',
)
