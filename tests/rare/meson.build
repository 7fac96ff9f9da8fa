test_programs += [
  'rare/convolution',
  'rare/coverage',
  'rare/cut_engine',
  'rare/cuts',
  'rare/hard_cases',
  'rare/sampled_sweep',
  'rare/sweep_oracle',
  'rare/turnip',
  'rare/turnip_oracle',
]
