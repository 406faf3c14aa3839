# The project of Flach, Mendes and Poggi.
generator: flach
