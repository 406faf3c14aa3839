"""Projects from files and generators, and back into files."""
