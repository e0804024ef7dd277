"""Choosing a few patches of an image with a DPP, and rebuilding the image from them."""

from dppexp.patches.extraction import Patches, extract_patches
from dppexp.patches.kernels import (
    intensity_kernel,
    optimized_basis,
    pca_kernel,
    quality_diversity_features,
)

__all__ = [
    "Patches",
    "extract_patches",
    "intensity_kernel",
    "optimized_basis",
    "pca_kernel",
    "quality_diversity_features",
]
