test_programs += ['spectrum/sampled']
