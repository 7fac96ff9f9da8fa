test_programs += ['core/containers', 'core/context', 'core/file', 'core/number', 'core/runner', 'core/statistics']
