test_programs += [
  'montecarlo/circuit',
  'montecarlo/crude',
  'montecarlo/pivots',
  'montecarlo/sampler',
  'montecarlo/walker',
]
