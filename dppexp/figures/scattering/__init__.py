"""Brochard (2022), chapter 3: wavelets, and the asymptotics of scattering moments."""

from dppexp.figures import continuous, spectra, style  # noqa: F401 (for the processes' colours)

style.assign(
    stable_matching=style.GREEN,
    voronoi_marks=style.RED,
    ginibre=style.BLUE,
    line_crossings=style.WINE,
)
