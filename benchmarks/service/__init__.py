"""Benchmarks of the running service. Servers and clients talk over loopback only."""
