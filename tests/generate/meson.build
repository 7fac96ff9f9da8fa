test_programs += ['generate/families']
