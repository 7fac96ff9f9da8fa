foreach source : run_command('find', '.', '-name', '*.c', check: true).stdout().split()
  test_programs += 'cli/' + source.split('/')[1].split('.')[0]
endforeach
