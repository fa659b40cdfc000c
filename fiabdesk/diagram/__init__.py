"""Block diagrams: their blocks and links, their file, their layout, and their lives."""
