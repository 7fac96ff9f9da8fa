test_programs += [
  'spectrum/algebra',
  'spectrum/coverage',
  'spectrum/exact',
  'spectrum/faults',
  'spectrum/files',
  'spectrum/importance',
  'spectrum/papers',
  'spectrum/reference',
  'spectrum/sampled',
  'spectrum/shards',
]
