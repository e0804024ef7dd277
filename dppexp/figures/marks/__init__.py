"""Brochard (2022), chapter 4: geometric marks learnt from scattering moments."""

from dppexp.figures import style

style.assign(marks_estimated=style.ORANGE, marks_exact=style.BLUE, marks_baseline=style.GREEN)
