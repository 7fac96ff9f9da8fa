test_programs += [
  'io/attributes',
  'io/conventions',
  'io/corpus',
  'io/dialects',
  'io/domains',
  'io/edge_lists',
  'io/markup',
  'io/replay',
  'io/sources',
  'io/tables',
  'io/text',
  'io/writing',
]
