"""From a config to a fixed list of runs."""
