"""Figures of particle gradient descent (Brochard 2022, chapter 5)."""
