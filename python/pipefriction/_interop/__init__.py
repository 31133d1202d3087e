"""What speaks to other libraries, with a file for each. None is imported before its user does."""
