test_programs += ['guest/stack', 'guest/threads']
