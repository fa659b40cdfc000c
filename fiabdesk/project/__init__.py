"""Worksheets, results and the log as one project: its commands, its controller, its file."""
