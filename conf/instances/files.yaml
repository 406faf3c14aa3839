# Files at instances.path.
generator: files
