# Gamma with mean d and durations.variance.
name: gamma
