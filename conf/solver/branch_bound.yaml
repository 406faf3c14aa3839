# Stork's branch-and-bound over a class of policies.
name: branch_bound
