"""Point patterns in rectangles: processes, summary statistics, fits and persistence."""

from dppexp.spatial.clusters import CoxCircles, MaternCluster, Thomas
from dppexp.spatial.ginibre import Ginibre
from dppexp.spatial.hardcore import MaternII
from dppexp.spatial.pattern import PointPattern
from dppexp.spatial.poisson import Binomial, Poisson
from dppexp.spatial.process import IsotropicProcess, Process
from dppexp.spatial.voronoi import CoxVoronoi, Tessellation, tessellate
from dppexp.spatial.window import UNIT_TORUS, Window

__all__ = [
    "UNIT_TORUS",
    "Binomial",
    "CoxCircles",
    "CoxVoronoi",
    "Ginibre",
    "IsotropicProcess",
    "MaternCluster",
    "MaternII",
    "PointPattern",
    "Poisson",
    "Process",
    "Tessellation",
    "Thomas",
    "Window",
    "tessellate",
]
