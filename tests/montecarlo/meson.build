test_programs += ['montecarlo/walker']
