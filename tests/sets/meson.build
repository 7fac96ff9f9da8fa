test_programs += ['sets/minimal', 'sets/overlap']
