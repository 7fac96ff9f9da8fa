test_programs += ['rare/turnip_oracle']
