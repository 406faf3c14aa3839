# Likelihood ratios and cut generation.
name: endogenous
