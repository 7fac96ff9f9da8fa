test_programs += [
  'montecarlo/circuit',
  'montecarlo/crude',
  'montecarlo/critical_components',
  'montecarlo/sampler',
  'montecarlo/anchor_finder',
]
