"""DPPy's exact modes (Gautier, Polito, Bardenet and Valko 2019), wrapped as a user's would be."""

import io
from contextlib import redirect_stdout
from typing import Any, Literal

import numpy as np

from dppexp.arrays import Array
from dppexp.errors import InputError, Unavailable
from dppexp.finite.dpp import Source
from dppexp.finite.methods import Draw

Mode = Literal["GS", "GS_bis", "KuTa12", "Chol", "Schur"]


def dppy(source: Source, mode: Mode = "GS") -> Draw:
    """DPPy is given the same arrays as our samplers, and factors them during its first draw."""
    process = dppy_process(source, projection=mode == "Schur")
    return lambda rng: dppy_sample(process, mode, rng)


def dppy_process(source: Source, projection: bool = False) -> Any:
    try:
        from dppy.finite_dpps import FiniteDPP
    except ImportError:
        raise Unavailable("DPPy is not installed: pip install 'dppexp[peers]'") from None
    first = source.arrays[0]
    kind, name, given = {
        "marginal": ("correlation", "K", first),
        "likelihood": ("likelihood", "L", first),
        "eigen": ("correlation", "K_eig_dec", source.arrays),
        "features": ("likelihood", "L_gram_factor", first.T),
    }[source.form]
    if any(np.iscomplexobj(array) for array in source.arrays):
        raise InputError("DPPy takes real kernels only")
    if projection and kind != "correlation":
        raise InputError("this mode of DPPy takes projection kernels only")
    try:
        with redirect_stdout(io.StringIO()):  # it announces each matrix that it computes
            return FiniteDPP(kind, projection=projection, **{name: given})
    except ValueError as error:
        raise InputError(f"DPPy refuses this kernel: {error}") from None


def dppy_sample(process: Any, mode: Mode, rng: np.random.Generator) -> Array:
    with redirect_stdout(io.StringIO()):
        sample = process.sample_exact(mode, random_state=np.random.RandomState(rng.bit_generator))
    process.flush_samples()
    return np.sort(np.asarray(sample, dtype=np.intp))
