"""Tracked flows as the input of the turbulent processes."""

import numpy as np

from dppexp.arrays import Array
from dppexp.runs import Runs


def vorticity_fields(flows: Runs) -> Array:
    """The fields of these runs, stacked."""
    return np.stack([run.array("vorticity") for run in flows])
