test_programs += ['core/budget', 'core/containers', 'core/context', 'core/file', 'core/number', 'core/runner', 'core/statistics']
