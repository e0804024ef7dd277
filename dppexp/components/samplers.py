"""Samplers for `sampler=`, in the forms that `dppexp.finite.plugins` describes."""

from collections.abc import Callable
from typing import Literal

from dppexp.errors import InputError
from dppexp.finite import launay
from dppexp.finite.dpp import FiniteDPP, Source
from dppexp.finite.methods import Draw

Method = Literal["spectral", "sequential", "thinning"]


def exact(source: Source, method: Method | Literal["auto"] = "auto", validate: bool = True) -> Draw:
    return source.build(validate).sampler(method)


def thesis(dpp: FiniteDPP, method: Method = "thinning") -> Draw:
    if not dpp.is_hermitian:
        raise InputError("the thesis's samplers need a symmetric (Hermitian) kernel")
    forms: dict[str, Callable[..., Draw]] = {
        "spectral": launay.Spectral,
        "sequential": launay.Sequential,
        "thinning": launay.Thinning,
    }
    return forms[method](dpp.marginal_kernel())
