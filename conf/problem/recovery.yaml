# The cheapest way back on plan after a disruption.
name: recovery
