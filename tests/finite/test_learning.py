import numpy as np
import pytest
from scipy.optimize import approx_fprime
from scipy.spatial.distance import cdist

from dppexp.finite import FiniteDPP, fit_quality_diversity
from dppexp.finite.learning import Model

WEIGHTS, BANDWIDTH = np.array([-0.5, 1.0, -0.007]), 0.25


@pytest.fixture(scope="module")
def data():
    rng = np.random.default_rng(0)
    positions = rng.random((40, 2))
    covariates = np.c_[np.ones(40), rng.standard_normal(40), 100 * rng.standard_normal(40)]
    qualities = np.exp(covariates @ WEIGHTS / 2)
    similarity = np.exp(-cdist(positions, positions, "sqeuclidean") / BANDWIDTH**2)
    dpp = FiniteDPP.from_likelihood(np.outer(qualities, qualities) * similarity)
    return [*dpp.sample_many(1500, rng), []], covariates, positions


def test_the_fit_recovers_known_parameters(data):
    fit = fit_quality_diversity(*data)
    assert fit.weights == pytest.approx(WEIGHTS, rel=0.12)
    assert fit.bandwidth == pytest.approx(BANDWIDTH, rel=0.04)
    assert fit.log_likelihood == pytest.approx(sum(map(fit.dpp.log_prob, data[0])))
    assert fit.dpp.expected_size == pytest.approx(np.mean([len(s) for s in data[0]]), rel=1e-5)


def test_a_given_bandwidth_is_kept(data):
    fit = fit_quality_diversity(*data, bandwidth=0.1)
    assert fit.bandwidth == 0.1
    assert fit.log_likelihood < fit_quality_diversity(*data, bandwidth=0.25).log_likelihood


def test_the_gradient_matches_finite_differences(data):
    model, point = Model.of(data[0][-50:], *data[1:]), np.array([0.3, -0.2, 0.1, -1.5])
    numeric = approx_fprime(point, lambda x: model.loss(x)[0], 1e-7)
    assert model.loss(point)[1] == pytest.approx(numeric, abs=1e-4)


@pytest.mark.parametrize(
    ("subsets", "covariates", "cause"),
    [
        ([[]], np.ones((3, 1)), "not empty"),
        ([[3]], np.ones((3, 1)), "outside the range"),
        ([[0]], np.ones((3, 2)), "linearly dependent"),
        ([[0]], np.ones((2, 1)), "2 rows of covariates"),
        ([[0, 1]], np.ones((3, 1)), "probability 0"),
    ],
)
def test_data_that_cannot_be_fitted(subsets, covariates, cause):
    with pytest.raises(ValueError, match=cause):
        fit_quality_diversity(subsets, covariates, [[0.0], [0.0], [1.0]])
