"""The service under load while its processes are killed and its database fails: python -m benchmarks.faults"""
