"""Geometric marks of point patterns, and learning them from scattering moments."""

from dppexp.marks.geometric import (
    Marked,
    nearest_neighbour,
    shot_noise,
    voronoi_area,
    voronoi_inertia,
    voronoi_shot_noise,
    with_marks,
)
from dppexp.marks.learning import MarkLearner, MarkModel

__all__ = [
    "MarkLearner",
    "MarkModel",
    "Marked",
    "nearest_neighbour",
    "shot_noise",
    "voronoi_area",
    "voronoi_inertia",
    "voronoi_shot_noise",
    "with_marks",
]
