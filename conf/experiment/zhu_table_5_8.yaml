# Zhu: the cost of a repair by how early the delay is known. Give --instances j20.mm.zip.
problem: recovery
problem.recipe: zhu
problem.slack: null
instances.match: [j205_*, j2013_*, j2021_*, j2029_*, j2037_*, j2045_*, j2053_*, j2061_*]  # group 1
limit.work: 60

sweep:
  problem.foreknowledge: range(11)
