"""Fitting by hand on probability paper: the papers, what is drawn on them, and the working."""
