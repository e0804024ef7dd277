"""Wavelet descriptors of patterns and images: filter bank, pointwise map, Gram product."""

from dppexp.wavelets.bank import FilterBank
from dppexp.wavelets.filters import Bump, Morlet, Simoncelli, Wavelet
from dppexp.wavelets.pointwise import phase_harmonic
from dppexp.wavelets.scattering import Moments, NarrowBandScattering, Scattering

__all__ = [
    "Bump",
    "FilterBank",
    "Moments",
    "Morlet",
    "NarrowBandScattering",
    "Scattering",
    "Simoncelli",
    "Wavelet",
    "phase_harmonic",
]
