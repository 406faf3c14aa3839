# What to start when, as durations unfold.
name: policy
