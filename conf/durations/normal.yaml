# Normal with mean d and durations.variance.
name: normal
