test_programs += [
  'spectrum/algebra',
  'spectrum/coverage',
  'spectrum/exact',
  'spectrum/faults',
  'spectrum/files',
  'spectrum/importance',
  'spectrum/omissions',
  'spectrum/papers',
  'spectrum/reference',
  'spectrum/sampled',
  'spectrum/shards',
  'spectrum/signature',
]
