test_programs += ['scenarios/calls', 'scenarios/exact', 'scenarios/italy', 'scenarios/sampled']
