"""Kernels on a picture's patches, for `kernel=`."""

import numpy as np

from dppexp.data.pictures import Picture
from dppexp.errors import InputError
from dppexp.finite import families
from dppexp.finite.dpp import FiniteDPP
from dppexp.patches import kernels
from dppexp.patches.extraction import Patches, extract_patches, require_contrast
from dppexp.patches.pools import leading_projection


def _ground_set(dataset: Picture, size: int, side: int, rng: np.random.Generator) -> Patches:
    if not isinstance(dataset, Picture):
        raise InputError("a patch kernel needs a picture as its dataset, such as dataset=astronaut")
    with dataset.named_in_errors():
        patches = extract_patches(dataset.pixels, side, size, rng)
        require_contrast(patches.image)
        if len(patches) < size:
            raise InputError(f"size={size} is more than its {len(patches)} patches")
    return patches


def intensity(
    dataset: Picture, size: int, expected_size: float, side: int, rng: np.random.Generator
) -> FiniteDPP:
    """The kernel (c) of Launay (2020, equation 2.38), given as the dense matrix K."""
    families.check_sizes(size, expected_size)
    patches = _ground_set(dataset, size, side, rng)
    with dataset.named_in_errors():
        kernel = families.rescaled_marginal(kernels.intensity_kernel(patches), expected_size)
    return FiniteDPP.from_marginal(kernel, validate=False)


def pca(
    dataset: Picture,
    size: int,
    expected_size: float,
    side: int,
    components: int,
    rng: np.random.Generator,
) -> FiniteDPP:
    """Given as the dense matrix K."""
    families.check_sizes(size, expected_size)
    patches = _ground_set(dataset, size, side, rng)
    with dataset.named_in_errors():
        kernel = families.rescaled_marginal(kernels.pca_kernel(patches, components), expected_size)
    return FiniteDPP.from_marginal(kernel, validate=False)


def quality_diversity(
    dataset: Picture, size: int, expected_size: float, side: int, rng: np.random.Generator
) -> FiniteDPP:
    """Given by its few eigenvectors."""
    features = kernels.quality_diversity_features(_ground_set(dataset, size, side, rng))
    with dataset.named_in_errors():
        return FiniteDPP.from_features(features).with_expected_size(expected_size)


def optimized(
    dataset: Picture, size: int, expected_size: int, side: int, rng: np.random.Generator
) -> FiniteDPP:
    """Given by its basis."""
    families.check_sizes(size, expected_size)
    patches = _ground_set(dataset, size, side, rng)
    with dataset.named_in_errors():
        return leading_projection(kernels.optimized_basis(patches), expected_size)
