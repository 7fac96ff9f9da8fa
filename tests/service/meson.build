test_programs += [
  'service/analyses',
  'service/exact',
  'service/sampled',
]
