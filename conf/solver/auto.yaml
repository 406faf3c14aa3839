# The best method that the problem has.
name: auto
