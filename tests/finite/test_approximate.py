import numpy as np
import pytest
from scipy.spatial.distance import cdist

from dppexp.finite import approximate_chain_sample, approximate_nystrom_features


@pytest.mark.parametrize("name", ["likelihood", "complex features"])
def test_the_chain_reaches_the_law_only_if_it_runs_long_enough(name, named, p_value):
    known, rng = named(name), np.random.default_rng(0)
    L = known.dpp.likelihood_kernel()
    long, short = ([approximate_chain_sample(L, n, rng) for _ in range(3000)] for n in (400, 10))
    assert p_value(short, known.law) < 1e-6 and p_value(long, known.law) > 1e-3


@pytest.mark.parametrize("L", [[[9, 20], [20, 9]], [[9, 1], [-1, 9]], [[np.nan]]])
def test_the_chain_refuses_an_invalid_kernel(L):
    with pytest.raises(ValueError, match="positive semi-definite"):
        approximate_chain_sample(L, 100, 0)


def test_nystrom_features_approach_the_kernel_from_below():
    def similarity(a, b):
        return np.exp(-cdist(a, b, "sqeuclidean"))

    points = np.random.default_rng(0).random((150, 2))
    errors = []
    for landmarks in (5, 20, 150):
        F = approximate_nystrom_features(points, similarity, landmarks, 0)
        residual = np.linalg.eigvalsh(similarity(points, points) - F @ F.T)
        assert residual[0] > -1e-6 and F.shape[1] <= landmarks
        errors.append(residual[-1])
    assert errors[0] > 100 * errors[1] and errors[2] < 1e-6
    with pytest.raises(ValueError, match="151 landmarks among 150"):
        approximate_nystrom_features(points, similarity, 151, 0)
