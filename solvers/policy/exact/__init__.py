"""The parts of Stork's branch-and-bound."""
