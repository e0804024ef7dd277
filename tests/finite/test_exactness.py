from functools import partial

import numpy as np
import pytest

from dppexp.finite import FiniteDPP, approximate_chain_sample
from dppexp.finite.exactness import certify, statistics


def exact(dpp, method):
    return dpp.sampler(method)


def independent(K, rng):
    return np.flatnonzero(rng.random(len(K)) < K.diagonal())


def five_percent_off(K):
    return FiniteDPP.from_marginal(0.95 * K).sampler("thinning")


def stopped_early(L, rng):
    return approximate_chain_sample(L, 5 * len(L) // 2, rng)


def verdicts(certificate):
    return {(finding.kernel, finding.test): finding.verdict for finding in certificate.findings}


@pytest.mark.parametrize(
    ("sampler", "test"),
    [(independent, "full law"), (five_percent_off, "mean size"), (stopped_early, "mean size")],
)
def test_subtly_wrong_samplers_are_rejected(sampler, test):
    certificate = certify(sampler, rng=0, draws=3000)
    assert not certificate.passed
    # On a kernel where no subset is impossible, so only the frequencies can tell.
    assert verdicts(certificate)["generic", test] == "rejected"


def test_right_marginals_pass_the_first_order_test_only():
    found = verdicts(certify(independent, rng=0, draws=3000))
    tests = [found["points in a square", test] for test in ("items", "pairs", "size law")]
    assert tests == ["passed", "rejected", "rejected"]


def test_an_exact_sampler_passes_and_may_refuse_kernels():
    sampler = partial(exact, method="thinning")
    certificate = certify(sampler, 0, 1000, complex_kernels=True, nonsymmetric_kernels=True)
    assert certificate.passed
    assert verdicts(certificate)["complex", "full law"] == "passed"
    assert verdicts(certificate)["not symmetric", "all"] == "refused"


def refuses(K, rng):
    raise NotImplementedError


@pytest.mark.parametrize(
    ("sampler", "verdict"),
    [
        (refuses, "refused"),
        (lambda K, rng: [0, 0], "error"),
        (lambda K, rng: None, "error"),
        (lambda K, rng: 1 / 0, "error"),
        (lambda K: [0], "error"),
    ],
)
def test_a_sampler_that_draws_nothing_valid_does_not_pass(sampler, verdict):
    certificate = certify(sampler, rng=0)
    assert not certificate.passed and set(verdicts(certificate).values()) == {verdict}


def test_the_stated_detectable_errors_are_detected_nine_times_in_ten():
    rng, draws, level = np.random.default_rng(0), 4000, 0.01
    law, signs = np.full(8, 1 / 8), np.array([1, -1] * 4)

    def chi_square(error):
        return statistics.chi_square(rng.multinomial(draws, law + signs * error / 4), law, level)

    def binomials(error):
        counts = rng.binomial(draws, law + error * (np.arange(8) == 0))
        return statistics.binomials(counts, draws, law, level)

    for test in (chi_square, binomials):
        error = test(0).detectable
        assert 0.83 < np.mean([test(error).p_value < level for _ in range(200)]) < 0.97
        assert np.mean([test(0).p_value < level for _ in range(200)]) < 0.04
