test_programs += [
  'lifetime/ageing',
  'lifetime/availability',
  'lifetime/curve',
  'lifetime/fit',
  'lifetime/renewal',
  'lifetime/sampled',
]
