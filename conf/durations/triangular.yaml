# Triangular with the factors durations.low and durations.high.
name: triangular
