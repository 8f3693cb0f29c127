"""Measurements that are no verdict: the papers' claims, costs and benchmarks."""
