test_programs += ['sets/calls', 'sets/minimal', 'sets/networks', 'sets/overlap']
