# The root of every sweep. `pertly run --cfg` prints it resolved, with each key of the chosen options.
defaults:
  - _self_
  - problem: schedule
  - solver: auto
  - instances: files
  - durations: given
  - cluster: local
  - experiment: null

seed: 0
