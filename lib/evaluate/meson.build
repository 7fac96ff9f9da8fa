lib_sources += files(
  'block_gradient.c',
  'directional_derivative.c',
  'evaluator.c',
  'exact_blocks.c',
  'exact_budget.c',
  'sampler_choice.c',
  'spectrum.c',
  'sub_runs.c',
)
