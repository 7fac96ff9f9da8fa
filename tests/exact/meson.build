test_programs += [
  'exact/enumeration',
  'exact/sweep',
]
