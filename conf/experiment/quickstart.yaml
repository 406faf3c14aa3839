# `risk` and `schedule` on generated projects, with no outside data.
instances: progen
instances.jobs: 20
instances.modes: 3
instances.renewable: 2
instances.nonrenewable: 2
instances.resource_factor: 1
instances.count: 6

sweep:
  list:
    - {problem: risk, durations: pert}
    - {problem: schedule, solver: ga, limit.work: 0.2}
    - {problem: schedule, solver: cpsat, limit.work: 0.2}
    - {problem: schedule, solver: auto, limit.work: 0.2}
