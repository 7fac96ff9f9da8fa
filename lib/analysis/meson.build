lib_sources += files(
  'choice.c',
  'core_gradient.c',
  'evaluator.c',
  'gradient.c',
  'reliability.c',
  'solve.c',
)
