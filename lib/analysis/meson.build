lib_sources += files(
  'budget.c',
  'choice.c',
  'core_gradient.c',
  'evaluator.c',
  'gradient.c',
  'reliability.c',
  'solve.c',
)
