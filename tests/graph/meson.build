test_programs += ['graph/graph', 'graph/reduce', 'graph/structure']
