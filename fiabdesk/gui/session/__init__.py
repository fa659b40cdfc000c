"""The session log and its prompt."""
