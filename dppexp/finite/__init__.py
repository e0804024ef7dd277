"""Determinantal point processes on a finite ground set {0, …, N − 1}."""

from dppexp.finite.approximate import approximate_chain_sample, approximate_nystrom_features
from dppexp.finite.dpp import FiniteDPP
from dppexp.finite.learning import QualityDiversityFit, fit_quality_diversity

__all__ = [
    "FiniteDPP",
    "QualityDiversityFit",
    "approximate_chain_sample",
    "approximate_nystrom_features",
    "fit_quality_diversity",
]
