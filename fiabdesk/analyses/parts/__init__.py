"""What analyses share: their common options, tables, plots and wording."""
