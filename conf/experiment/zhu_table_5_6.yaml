# Zhu: how the baseline's quality bears on its repair. Give --instances j20.mm.zip.
problem: recovery
problem.recipe: zhu
problem.slack: null
instances.match: [j205_*, j2013_*, j2021_*, j2029_*, j2037_*, j2045_*, j2053_*, j2061_*]  # group 1
limit.work: 60

sweep:
  problem.baseline_restarts: [1, 2, 3, 4, 6, 8, 10, null]  # null takes a shortest schedule
