"""Plumbing: array types, the cache, Numba, and the names that the command line offers."""
