test_programs += [
  'design/corners',
  'design/exhaustive',
  'design/large',
  'design/misuse',
  'design/networks',
  'design/published',
  'design/sampled',
]
