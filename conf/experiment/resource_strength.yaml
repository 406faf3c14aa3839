# How scarce resources make scheduling hard, on generated projects of 30 jobs.
problem: schedule
instances: progen
instances.count: 5
limit.work: 0.5

sweep:
  solver: [ga, cpsat, auto]
  instances.resource_strength: [0.2, 0.5, 0.7]
  instances.resource_factor: [0.5, 1.0]
