"""Adapters that make config components out of the mathematics and the data."""
