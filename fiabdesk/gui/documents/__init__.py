"""Reports and graphs as files, and on paper."""
