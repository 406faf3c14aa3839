# Every allowed plan.
name: brute_force
