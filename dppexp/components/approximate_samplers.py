"""Samplers for `sampler=` that do not claim the exact law."""

import math

import numpy as np
from pydantic import PositiveFloat

from dppexp.arrays import Array
from dppexp.finite.approximate import approximate_chain_sample, approximate_nystrom_features
from dppexp.finite.dpp import FiniteDPP
from dppexp.finite.plugins import approximate


@approximate
def chain(L: Array, rng: np.random.Generator, sweeps: PositiveFloat = 20) -> Array:
    return approximate_chain_sample(L, math.ceil(sweeps * len(L)), rng)


@approximate
def nystrom(L: Array, rng: np.random.Generator, share: PositiveFloat = 0.5) -> Array:
    def block(rows: Array, columns: Array) -> Array:
        return L[rows.astype(np.intp), columns.astype(np.intp).T]

    items = np.arange(len(L))[:, None]
    features = approximate_nystrom_features(items, block, math.ceil(share * len(L)), rng)
    return FiniteDPP.from_features(features).sample(rng)
