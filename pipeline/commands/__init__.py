"""What each command of the command line does. Each returns its exit status."""
