test_programs += [
  'devices/command',
  'devices/corpus',
  'devices/faults',
]
