test_programs += [
  'cli/availability',
  'cli/design',
  'cli/hints',
  'cli/importance',
  'cli/input',
  'cli/lifetime',
  'cli/multistate',
  'cli/reliability',
  'cli/report',
  'cli/sets',
  'cli/spectrum',
  'cli/ternary',
]
