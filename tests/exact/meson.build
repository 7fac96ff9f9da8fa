test_programs += [
  'exact/corpus',
  'exact/counts',
  'exact/diagram',
  'exact/enumeration',
  'exact/limits',
  'exact/schedule',
  'exact/sweep',
]
