"""Kernels for `kernel=`. Unless a name says otherwise, samplers are given the dense matrix K."""

import numpy as np

from dppexp.arguments import require_counts
from dppexp.errors import InputError
from dppexp.finite import families
from dppexp.finite.dpp import FiniteDPP
from dppexp.finite.size import logits_with_sum
from dppexp.machine import require_memory


def random(size: int, expected_size: float, rng: np.random.Generator) -> FiniteDPP:
    return FiniteDPP.from_marginal(families.random_kernel(size, expected_size, rng), validate=False)


def ginibre(size: int, expected_size: float) -> FiniteDPP:
    return FiniteDPP.from_marginal(families.ginibre_kernel(size, expected_size), validate=False)


def projection(size: int, expected_size: int, rng: np.random.Generator) -> FiniteDPP:
    return flat_spectrum(size, expected_size, 1, rng)


def flat_spectrum(
    size: int, expected_size: float, largest: float, rng: np.random.Generator
) -> FiniteDPP:
    families.check_sizes(size, expected_size, matrices=3)
    values = families.flat_spectrum(size, expected_size, largest)
    return FiniteDPP.from_marginal(families.with_eigenvalues(values, size, rng), validate=False)


def spiked_spectrum(
    size: int, expected_size: float, largest: float, rng: np.random.Generator
) -> FiniteDPP:
    families.check_sizes(size, expected_size)
    values = families.spiked_spectrum(size, expected_size, largest, rng)
    return FiniteDPP.from_marginal(families.with_eigenvalues(values, size, rng), validate=False)


def projection_basis(size: int, expected_size: int, rng: np.random.Generator) -> FiniteDPP:
    """A projection given by its N × n basis."""
    families.check_sizes(size, expected_size, matrices=0)
    basis = np.ascontiguousarray(families.random_basis(size, expected_size, rng))
    return FiniteDPP.from_eigen(np.ones(expected_size), basis, validate=False)


def features(size: int, expected_size: float, width: int, rng: np.random.Generator) -> FiniteDPP:
    """Gaussian features, scaled to the expected size."""
    families.check_sizes(size, expected_size, matrices=0)
    require_counts(width=width)
    rank = min(size, width)
    if expected_size >= rank:
        raise InputError(f"expected_size must be below the features' rank, {rank}")
    require_memory(16.0 * size * width, f"{size:,} rows of {width:,} features")
    rows = rng.standard_normal((size, width))
    logits = np.log(np.linalg.eigvalsh(rows.T @ rows if width <= size else rows @ rows.T))
    rows *= np.exp((logits_with_sum(logits, expected_size)[0] - logits[0]) / 2)
    return FiniteDPP.from_features(rows)
