test_programs += [
  'groups/analyses',
  'groups/calls',
  'groups/exact',
  'groups/sampled',
]
