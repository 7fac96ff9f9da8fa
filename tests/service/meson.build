test_programs += [
  'service/exact',
  'service/sampled',
]
