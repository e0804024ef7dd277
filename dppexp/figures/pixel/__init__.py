"""Determinantal pixel processes: chapter 3 of Launay (2020), and its journal version."""
