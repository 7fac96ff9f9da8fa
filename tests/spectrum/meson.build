test_programs += ['spectrum/exact', 'spectrum/sampled']
