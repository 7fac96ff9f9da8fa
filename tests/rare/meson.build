test_programs += ['rare/sweep_oracle', 'rare/turnip_oracle']
