"""A maintenance log, read as the lives of its assets."""
