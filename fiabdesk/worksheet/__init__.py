"""Columns and sheets, their edits, and the files they come from and go to."""
