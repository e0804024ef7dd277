"""Brochard (2022), chapter 3: wavelets, and the asymptotics of scattering moments."""

from dppexp.figures import continuous, spectra, style  # noqa: F401 (they colour the other processes)

style.assign(stable_matching=style.GREEN, voronoi_marks=style.RED, line_crossings=style.WINE)
