"""`kernel=patch`: the kernel (c) of Launay (2020, equation 2.38), on a picture's patches."""

import numpy as np

from dppexp.data.pictures import Picture
from dppexp.errors import InputError
from dppexp.finite import families
from dppexp.finite.dpp import FiniteDPP
from dppexp.patches.extraction import extract_patches
from dppexp.patches.kernels import intensity_kernel


def patch(
    dataset: Picture, size: int, expected_size: float, side: int, rng: np.random.Generator
) -> FiniteDPP:
    families.check_sizes(size, expected_size)
    if not isinstance(dataset, Picture):
        raise InputError("kernel=patch needs a picture as its dataset, such as dataset=astronaut")
    patches = extract_patches(dataset.pixels, side, size, rng)
    if (count := len(patches.vectors)) < size:
        raise InputError(f"size={size} is more than the {count} patches of {dataset.name}")
    kernel = families.rescaled_marginal(intensity_kernel(patches), expected_size)
    return FiniteDPP.from_marginal(kernel, validate=False)
