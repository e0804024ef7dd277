import itertools
from collections import Counter

import numpy as np
import pytest
from scipy import optimize, stats

from dppexp import patches as p
from dppexp.data import bundled_picture
from dppexp.errors import InputError
from dppexp.patches.approximate import nystrom_features

IMAGE = bundled_picture("astronaut", size=32).pixels
TINY = np.random.default_rng(0).random((3, 4))  # six 2 × 2 patches
SELECTORS = [
    p.UniformSelector(candidates=200),
    p.IntensitySelector(candidates=200),
    p.PCASelector(candidates=200),
    p.QualityDiversitySelector(candidates=None),
    p.OptimizedSelector(candidates=200),
    p.ApproximateGaussianSelector(rank=40),
    p.ApproximateGaussianSelector(rank=40, components=5),
    p.ApproximateOptimizedSelector(witnesses=100),
]


def gram(features):
    return features @ features.T


def assert_law(pool, size, fixed, weight):
    """A chi-square test of the draws against probabilities proportional to `weight`."""
    sizes = [size] if fixed else range(1, 7)
    subsets = [s for k in sizes for s in itertools.combinations(range(6), k)]
    rng, draws = np.random.default_rng(1), 2500
    seen = Counter(
        tuple(sorted(pool.draw(size, rng, fixed=fixed).corners @ [3, 1])) for _ in range(draws)
    )
    expected = np.array([max(weight(list(subset)), 0) for subset in subsets])
    expected *= draws / expected.sum()
    counts, rare = np.array([seen[subset] for subset in subsets]), expected < 5
    assert counts.sum() == draws and counts[rare].sum() <= 10 + 2 * expected[rare].sum()
    statistic = ((counts - expected)[~rare] ** 2 / expected[~rare]).sum()
    assert stats.chi2.sf(statistic, (~rare).sum()) > 1e-3


@pytest.mark.parametrize("fixed", [False, True])
@pytest.mark.parametrize(
    ("selector", "kernel"),
    [
        (p.IntensitySelector(candidates=None), p.intensity_kernel),
        (p.PCASelector(candidates=None, components=2), lambda x: p.pca_kernel(x, 2)),
        (
            p.QualityDiversitySelector(candidates=None),
            lambda x: gram(p.quality_diversity_features(x)),
        ),
    ],
)
def test_ensembles_follow_the_enumerated_law_of_the_scaled_kernel(selector, kernel, fixed):
    pool = selector.pool(TINY, side=2)
    L = kernel(pool.patches)
    values = np.linalg.eigvalsh(L).clip(0)
    L = L * optimize.brentq(lambda c: (c * values / (1 + c * values)).sum() - 2, 0, 1e6)
    assert_law(pool, 2, fixed, lambda subset: np.linalg.det(L[np.ix_(subset, subset)]))


def test_the_optimised_selector_follows_its_projection():
    pool = p.OptimizedSelector(candidates=None).pool(TINY, side=2)
    basis = p.optimized_basis(pool.patches)
    assert_law(pool, 2, True, lambda subset: np.linalg.det(basis[subset, :2]) ** 2)


@pytest.mark.parametrize(
    "selector",
    [p.UniformSelector(candidates=None), p.IntensitySelector(candidates=None, bandwidth=1e-3)],
)
def test_a_vanishing_bandwidth_gives_the_uniform_law(selector):
    assert_law(selector.pool(TINY, side=2), 3, True, lambda subset: 1.0)


@pytest.mark.parametrize("selector", SELECTORS, ids=repr)
def test_sizes_seeds_and_bad_input(selector):
    pool, rng = selector.pool(IMAGE, 3, rng=0), np.random.default_rng(0)
    sizes = [len(pool.draw(12, rng)) for _ in range(100)]
    assert abs(np.mean(sizes) - 12) <= 4 * stats.sem(sizes)
    assert (np.ptp(sizes) > 0) == pool.size_varies
    chosen = pool.draw(12, 5, fixed=True)
    assert len(np.unique(chosen.corners, axis=0)) == 12
    again = selector.pool(IMAGE, 3, rng=0).draw(12, 5, fixed=True)
    assert np.array_equal(chosen.corners, again.corners)
    for size in (0, 2.5, 10**6):
        with pytest.raises(InputError, match="patches"):
            pool.draw(size, fixed=True)
    with pytest.raises(InputError, match="constant"):
        selector.pool(np.ones((20, 20, 3)) * [0.2, 0.4, 0.6])


@pytest.mark.parametrize("selector", [p.QualityDiversitySelector(), p.OptimizedSelector()])
def test_more_patches_than_the_rank(selector):
    pool = selector.pool(IMAGE.mean(axis=2), 3, rng=0)
    assert len(pool.draw(9, rng=0)) == 9
    with pytest.raises(InputError, match=r"rank(,| is) 9"):
        pool.draw(10)


@pytest.mark.parametrize("components", [None, 5])
def test_nystrom_features_converge_to_the_kernel(components):
    patches = p.extract_patches(IMAGE, 3, 400, rng=0)
    exact = p.pca_kernel(patches, components or 27)
    errors = [
        np.abs(gram(nystrom_features(patches, rank, 0, components)) - exact).max()
        for rank in (20, 200, 400)
    ]
    assert errors[0] > errors[1] > errors[2] and errors[2] < 1e-6
