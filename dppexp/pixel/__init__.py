"""Determinantal pixel processes: sampling, shot noise and estimation (Launay 2020, chapter 3)."""

from dppexp.pixel import spectra, spots
from dppexp.pixel.dpp import PixelDPP
from dppexp.pixel.equivalence import (
    align_spectrum,
    equivalent_spectrum,
    spectrum_distance,
    support_overlap,
)
from dppexp.pixel.estimation import SpectrumEstimate, average_estimates, estimate_spectrum
from dppexp.pixel.process import PixelProcess
from dppexp.pixel.shot_noise import ShotNoise, least_variance_dpp

__all__ = [
    "PixelDPP",
    "PixelProcess",
    "ShotNoise",
    "SpectrumEstimate",
    "align_spectrum",
    "average_estimates",
    "equivalent_spectrum",
    "estimate_spectrum",
    "least_variance_dpp",
    "spectra",
    "spectrum_distance",
    "spots",
    "support_overlap",
]
