test_programs += [
  'design/corners',
  'design/exhaustive',
  'design/misuse',
  'design/networks',
  'design/published',
  'design/sampled',
]
