test_programs += ['sets/border', 'sets/calls', 'sets/minimal', 'sets/networks', 'sets/overlap']
