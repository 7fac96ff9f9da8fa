test_programs += [
  'exact/corpus',
  'exact/counts',
  'exact/diagram',
  'exact/enumeration',
  'exact/limits',
  'exact/plan',
  'exact/sweep',
]
