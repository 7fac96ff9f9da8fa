test_programs += ['evaluate/automatic', 'evaluate/corpus', 'evaluate/exact', 'evaluate/guards', 'evaluate/measures', 'evaluate/objective', 'evaluate/std_errors']
