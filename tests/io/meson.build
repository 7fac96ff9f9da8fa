test_programs += [
  'io/attributes',
  'io/corpus',
  'io/domains',
  'io/edge_lists',
  'io/markup',
  'io/replay',
  'io/sources',
  'io/tables',
  'io/text',
  'io/writing',
]
