"""Wavelet descriptors of patterns and images, each step with its adjoint beside it."""

from dppexp.wavelets.bank import FilterBank
from dppexp.wavelets.filters import Bump, Morlet, Simoncelli, Wavelet

__all__ = ["Bump", "FilterBank", "Morlet", "Simoncelli", "Wavelet"]
