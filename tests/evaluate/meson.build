test_programs += ['evaluate/automatic', 'evaluate/corpus', 'evaluate/exact', 'evaluate/guards', 'evaluate/measures', 'evaluate/std_errors']
