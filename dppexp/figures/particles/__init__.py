"""Figures of particle gradient descent (Brochard 2022, chapter 5)."""

from dppexp.figures import style

style.assign(particles=style.ORANGE, neighbour_search=style.GREEN, harmonic_search=style.PURPLE)
