"""DPPy's two exact modes that draw an intermediate sample, and read L entry by entry."""

from typing import Literal

import numpy as np

from dppexp.arrays import Array
from dppexp.errors import InputError, Unavailable
from dppexp.finite.dpp import Source
from dppexp.finite.methods import Draw


def intermediate(source: Source, mode: Literal["vfx", "alpha"] = "vfx") -> Draw:
    """Features are given as they are, with the dot product; any other kernel as look-ups in L."""
    try:
        from dppy.finite_dpps import FiniteDPP
    except ImportError:
        raise Unavailable("DPPy is not installed: pip install 'dppexp[peers]'") from None
    if np.iscomplexobj(source.arrays[-1]):
        raise InputError("DPPy takes real kernels only")
    if source.form == "features":
        likelihood, points = None, source.arrays[0]
    elif (dpp := source.build(validate=False)).is_hermitian:
        likelihood, points = dpp.likelihood_kernel(), np.arange(dpp.size)[:, None]
    else:
        raise InputError("DPPy takes symmetric kernels only")

    def block(rows: Array, columns: Array | None = None) -> Array:
        rows, columns = np.atleast_2d(rows, rows if columns is None else columns)
        return rows @ columns.T if likelihood is None else likelihood[rows, columns.T]

    process = FiniteDPP("likelihood", L_eval_X_data=(block, points))

    def draw(rng: np.random.Generator) -> Array:
        state = np.random.RandomState(rng.bit_generator)
        sample = process.sample_exact(mode, random_state=state, verbose=False)
        process.flush_samples()
        return np.sort(np.asarray(sample, dtype=np.intp))

    return draw
