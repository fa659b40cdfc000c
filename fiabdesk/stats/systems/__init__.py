"""The exact reliability of systems of blocks that fail independently."""
