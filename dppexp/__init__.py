"""Experiments and benchmarks for determinantal point processes and wavelet models."""
