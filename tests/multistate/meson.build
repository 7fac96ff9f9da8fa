test_programs += ['multistate/states', 'multistate/ternary']
