from functools import partial

import numpy as np
import pytest

from dppexp import patches
from dppexp.components import patch_kernels
from dppexp.data import bundled_picture
from dppexp.errors import InputError

CAT = bundled_picture("chelsea", size=32)
PAIRS = [
    (partial(patch_kernels.pca, components=10), patches.PCASelector),
    (patch_kernels.quality_diversity, patches.QualityDiversitySelector),
    (patch_kernels.optimized, patches.OptimizedSelector),
]


@pytest.mark.parametrize(("kernel", "selector"), PAIRS)
def test_a_selector_draws_from_the_kernel_of_its_name(kernel, selector):
    rng = np.random.default_rng(0)
    dpp = kernel(CAT, size=30, expected_size=6, side=3, rng=np.random.default_rng(1))
    assert dpp.expected_size == pytest.approx(6)
    pool = selector(candidates=30).pool(CAT.pixels, side=3, rng=1)
    drawn = np.concatenate([pool.draw(6, rng).corners for _ in range(1000)])
    shares = (drawn[:, None] == pool.patches.corners).all(axis=2).sum(axis=0) / 1000
    np.testing.assert_allclose(shares, dpp.inclusion_probabilities(), atol=0.06)


@pytest.mark.parametrize("kernel", [kernel for kernel, _ in PAIRS])
def test_a_ground_set_larger_than_the_picture_is_refused(kernel):
    with pytest.raises(InputError, match="chelsea: size=1000 is more than its 900 patches"):
        kernel(CAT, size=1000, expected_size=6, side=3, rng=np.random.default_rng(0))
