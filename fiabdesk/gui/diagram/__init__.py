"""The editor of block diagrams."""
