test_programs += ['graph/structure']
