test_programs += [
  'service/exact',
]
