"""Brochard (2022), chapter 6: the ALPHA texture models and their baselines."""
