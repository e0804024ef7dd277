"""Determinantal point processes on a finite ground set {0, …, N − 1}."""

from dppexp.finite.dpp import FiniteDPP

__all__ = ["FiniteDPP"]
