test_programs += ['analysis/corpus', 'analysis/exact', 'analysis/measures']
