"""Finds good choices quickly, by simulated annealing over ejection chains. It proves nothing."""
