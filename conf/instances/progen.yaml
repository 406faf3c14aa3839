# Random projects in the manner of ProGen.
generator: progen
