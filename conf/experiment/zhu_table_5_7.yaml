# Zhu: the cost of a repair by the length of the delay. Give --instances j20.mm.zip.
problem: recovery
problem.recipe: zhu
problem.slack: null
instances.match: [j205_*, j2013_*, j2021_*, j2029_*, j2037_*, j2045_*, j2053_*, j2061_*]  # group 1
limit.work: 60

sweep:
  problem.delay: range(1, 9)
