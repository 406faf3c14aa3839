# As the file gives them.
name: given
