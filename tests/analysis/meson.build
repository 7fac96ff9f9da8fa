test_programs += ['analysis/automatic', 'analysis/corpus', 'analysis/exact', 'analysis/guards', 'analysis/measures']
