# Stochastic branch-and-bound.
name: sbb
