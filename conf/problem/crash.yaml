# The speed-up measures that are worth buying.
name: crash
