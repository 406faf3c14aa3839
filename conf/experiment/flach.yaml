# Flach's likelihood-ratio model beside the other crash solvers, on the paper's own project.
problem: crash
instances: flach

sweep:
  solver: [auto, brute_force, pnet, sbb, endogenous]
  seed: [0, 1, 2]
