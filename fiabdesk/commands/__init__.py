"""A command is declared once. Its dialog, grammar and help all come from the declaration."""
