"""The maximum-entropy models of Brochard (2022), section 2.10, with the count as the statistic."""

import numpy as np
import pytest
from scipy.optimize import minimize, minimize_scalar
from scipy.special import rel_entr
from scipy.stats import poisson

from dppexp.spatial import Poisson, Window

COUNTS = np.arange(16)


@pytest.fixture(scope="module")
def reference():
    """The law of the count under a simulated Poisson process of mean 4."""
    rng = np.random.default_rng(0)
    counts = [len(Poisson(4).sample(Window(), rng)) for _ in range(10_000)]
    return np.bincount(counts, minlength=len(COUNTS))[: len(COUNTS)] / len(counts)


def nearest_law(reference, allowed, *constraints):
    """The law on the `allowed` counts with the least divergence from the reference."""
    support = allowed & (reference > 0)

    def law(logits):
        weights = np.zeros(len(COUNTS))
        weights[support] = np.exp(logits)
        return weights / weights.sum()

    best = minimize(
        lambda logits: rel_entr(law(logits), reference).sum(),
        np.zeros(support.sum()),
        constraints=[{"type": "eq", "fun": lambda x, c=c: c(law(x))} for c in constraints],
        method="SLSQP",
        tol=1e-12,
    )
    return law(best.x), best.fun


def test_a_constraint_on_the_mean_is_met_by_the_gibbs_tilt_that_minimises_z(reference):
    gamma = minimize_scalar(lambda g: reference @ np.exp(g * (COUNTS - 3))).x
    tilted = reference * np.exp(gamma * COUNTS) / (reference @ np.exp(gamma * COUNTS))
    law, _ = nearest_law(reference, COUNTS >= 0, lambda p: p @ COUNTS - 3)
    assert law == pytest.approx(tilted, abs=1e-4)
    assert law == pytest.approx(poisson.pmf(COUNTS, 3), abs=0.015)


def test_a_constraint_on_each_sample_is_met_by_conditioning(reference):
    allowed = abs(COUNTS - 6) <= 1
    law, divergence = nearest_law(reference, allowed)
    assert law == pytest.approx(reference * allowed / reference[allowed].sum(), abs=1e-4)
    assert divergence == pytest.approx(-np.log(poisson.pmf(COUNTS[allowed], 4).sum()), abs=0.05)
