# Stork: the five algorithms on PSPLIB. Give --instances j30.sm.zip or j60.sm.zip.
problem: policy
solver: branch_bound
durations: gamma
scenarios.fit: 200
scenarios.test: 1000
limit.work: 10

sweep:
  solver.algorithm: [prs_fs, es_fs, lin_fs, lin_pt, jbp_pt]
