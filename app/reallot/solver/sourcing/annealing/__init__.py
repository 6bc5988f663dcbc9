"""Simulated annealing over trips, with the amounts kept right by augmenting paths."""
