# CP-SAT, from OR-Tools.
name: cpsat
