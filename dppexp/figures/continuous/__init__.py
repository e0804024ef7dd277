"""The figures of the slides of Møller, Lavancier and Rubak (2012)."""

from dppexp.figures import style

# Circular, Whittle–Matérn and Cauchy keep the slides' blue, red and green.
style.assign(
    circular_dpp=style.BLUE,
    whittle_matern_dpp=style.RED,
    cauchy_dpp=style.GREEN,
    gaussian_dpp=style.ORANGE,
    exponential_dpp=style.WINE,
    power_exponential_dpp=style.INDIGO,
)

#: The names of the families, by their option in the group `process`.
NAMES = {
    "poisson": "Poisson",
    "circular_dpp": "Circular",
    "whittle_matern_dpp": "Whittle–Matérn",
    "cauchy_dpp": "Cauchy",
    "gaussian_dpp": "Gaussian",
    "exponential_dpp": "Exponential",
    "power_exponential_dpp": "Power exponential",
}
