"""Readers of users' files, and bundled and generated data sets."""
