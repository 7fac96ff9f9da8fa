test_programs += ['core/context', 'core/file', 'core/number', 'core/runner', 'core/statistics']
