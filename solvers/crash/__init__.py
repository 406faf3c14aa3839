"""Which speed-up measures are worth buying?"""
