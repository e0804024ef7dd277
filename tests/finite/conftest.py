"""Small kernels in every form, and their laws by enumeration."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import chisquare

from dppexp.finite import FiniteDPP


@dataclass
class Known:
    """A process with its marginal kernel, and its law by inclusion and exclusion on the minors."""

    dpp: FiniteDPP
    K: np.ndarray

    def __post_init__(self):
        size = len(self.K)
        subsets = [s for n in range(size + 1) for s in combinations(range(size), n)]
        minors = {s: np.linalg.det(self.K[np.ix_(s, s)]).real for s in subsets}
        law = {
            a: sum((-1) ** (len(b) - len(a)) * minors[b] for b in subsets if set(a) <= set(b))
            for a in subsets
        }
        self.law = {subset: p if p > 1e-12 else 0.0 for subset, p in law.items()}

    def probability(self, include=(), exclude=()):
        return sum(self.given(include, exclude, normalise=False).values())

    def given(self, include=(), exclude=(), size=None, normalise=True):
        law = {
            s: p * (set(include) <= set(s) and not set(exclude) & set(s) and size in (None, len(s)))
            for s, p in self.law.items()
        }
        total = sum(law.values()) if normalise else 1
        return {s: p / total for s, p in law.items()}


def from_likelihood(L):
    return np.linalg.solve(np.eye(len(L)) + L, L)


def build(name):
    rng = np.random.default_rng(7)
    real = rng.standard_normal((5, 5))
    full = real + 1j * rng.standard_normal((5, 5)) if "complex" in name else real
    basis = np.linalg.qr(full).Q
    match name.removeprefix("complex "):
        case "likelihood":
            L = full @ full.conj().T / 4
            return Known(FiniteDPP.from_likelihood(L), from_likelihood(L))
        case "features":
            F = full[:, :3]
            return Known(FiniteDPP.from_features(F), from_likelihood(F @ F.conj().T))
        case "dependent features":
            F = full[:, :3] @ full[:3]
            return Known(FiniteDPP.from_features(F), from_likelihood(F @ F.conj().T))
        case "skew likelihood":
            L = real @ real.T / 4 + real - real.T
            return Known(FiniteDPP.from_likelihood(L), from_likelihood(L))
        case "skew marginal":
            K = from_likelihood(real @ real.T / 4 + real - real.T)
            return Known(FiniteDPP.from_marginal(K), K)
    values = {"marginal": [0.1, 0.3, 0.5, 0.8, 0.95], "projection": [1, 1, 1, 0, 0]}.get(
        name.removeprefix("complex "), [1, 0.7, 0.5, 0.3, 0]
    )
    K = basis * values @ basis.conj().T
    eigen = "eigen" in name
    return Known(FiniteDPP.from_eigen(values, basis) if eigen else FiniteDPP.from_marginal(K), K)


FORMS = ["marginal", "projection", "0 and 1", "eigen", "likelihood", "features"]
HERMITIAN = [*FORMS, *(f"complex {form}" for form in [*FORMS, "dependent features"])]


@pytest.fixture(params=HERMITIAN)
def hermitian(request):
    return build(request.param)


@pytest.fixture(params=[*HERMITIAN, "skew likelihood", "skew marginal"])
def known(request):
    return build(request.param)


@pytest.fixture
def named():
    return build


@pytest.fixture
def p_value():
    def test(samples, law):
        """Pearson's test, with the rare subsets pooled. An impossible subset gives 0."""
        counts = dict.fromkeys(law, 0)
        for sample in samples:
            counts[tuple(sample.tolist())] += 1
        observed = np.array(list(counts.values()))
        expected = len(samples) * np.array(list(law.values())) / sum(law.values())
        if observed[expected == 0].any():
            return 0.0
        rare = expected <= max(5, expected[expected > 0].min())
        cells = [np.append(x[~rare], x[rare].sum()) for x in (observed, expected)]
        return chisquare(*cells).pvalue if len(cells[0]) > 1 else 1.0

    return test
