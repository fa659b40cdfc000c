"""Standard errors and confidence bounds. Each kind of bound is a subclass of `Wald`."""
