"""The board: a window in which a line is drawn by hand on probability paper."""
