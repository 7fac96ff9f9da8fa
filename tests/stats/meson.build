test_programs += ['stats/intervals']
