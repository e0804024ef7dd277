"""Brochard (2022), chapter 3: wavelets, and the asymptotics of scattering moments."""
