# Beta(d/2 - 1/3, d - 2/3) on d/2 to 2d.
name: b1
