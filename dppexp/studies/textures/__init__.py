"""Brochard (2022), chapter 6. A synthesis is a run of its own, which new scores leave valid."""
