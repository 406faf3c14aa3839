# Simulation of the critical path.
name: monte_carlo
