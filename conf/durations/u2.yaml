# Uniform on 0 to 2d.
name: u2
