# PERT with the factors durations.low and durations.high.
name: pert
