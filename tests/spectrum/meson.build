test_programs += [
  'spectrum/algebra',
  'spectrum/coverage',
  'spectrum/exact',
  'spectrum/importance',
  'spectrum/papers',
  'spectrum/reference',
  'spectrum/sampled',
]
