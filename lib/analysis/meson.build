lib_sources += files(
  'budget.c',
  'choice.c',
  'evaluator.c',
  'gradient.c',
  'reliability.c',
  'solve.c',
)
