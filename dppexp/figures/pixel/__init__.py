"""Determinantal pixel processes: chapter 3 of Launay (2020), and its journal version."""

from dppexp.figures import style

style.assign(bernoulli=style.GREY, pixel_dpp=style.BLUE)
style.assign(principal_start=style.ORANGE, opposite_start=style.BLUE, random_start=style.GREEN)
