# Beta(1/6, 1/3) on d/2 to 2d.
name: b2
