"""What should start when, as durations unfold?"""
