test_programs += [
  'service/analyses',
  'service/calls',
  'service/corpus',
  'service/exact',
  'service/pairs',
  'service/sampled',
  'service/wide',
]
