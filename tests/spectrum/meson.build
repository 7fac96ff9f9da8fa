test_programs += [
  'spectrum/exact',
  'spectrum/importance',
  'spectrum/sampled',
]
