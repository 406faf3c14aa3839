# Exponential with mean d.
name: exp
