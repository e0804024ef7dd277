"""Brochard (2022), chapter 4: geometric marks learnt from scattering moments."""
