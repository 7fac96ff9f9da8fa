test_programs += ['analysis/exact', 'analysis/measures']
