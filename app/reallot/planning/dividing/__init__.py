"""Plans in which a request may be divided: who sends how much is decided by `solver.sourcing`."""
