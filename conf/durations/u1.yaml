# Uniform on d - sqrt(d) to d + sqrt(d).
name: u1
