"""`kernel=likelihood`: another kernel's process, given to the samplers as L."""

from dppexp.finite.dpp import FiniteDPP


def as_likelihood(of: FiniteDPP) -> FiniteDPP:
    return FiniteDPP.from_likelihood(of.likelihood_kernel(), validate=False)
