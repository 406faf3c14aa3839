"""A project in whole numbers, as the searches over schedules need it."""
