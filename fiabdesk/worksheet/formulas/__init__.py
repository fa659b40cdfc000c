"""Formulas on columns. They are parsed and evaluated here, and never reach `eval`."""
