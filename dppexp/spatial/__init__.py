"""Point patterns in rectangles: processes, summary statistics, fits and persistence."""

from dppexp.spatial.bartlett import Periodogram, RadialSpectrum, periodogram, radial_spectrum
from dppexp.spatial.clusters import CoxCircles, MaternCluster, Thomas
from dppexp.spatial.crossings import LineCrossings
from dppexp.spatial.density import log_density
from dppexp.spatial.diagrams import diagram_distance, distance_matrix, embed
from dppexp.spatial.dpp import ContinuousDPP, TruncationWarning
from dppexp.spatial.envelopes import (
    Envelope,
    RankTest,
    global_rank_test,
    pointwise_envelope,
    simulate_curves,
)
from dppexp.spatial.families import (
    CauchyDPP,
    CircularDPP,
    ExponentialDPP,
    GaussianDPP,
    PowerExponentialDPP,
    WhittleMaternDPP,
)
from dppexp.spatial.fit import Fit, fit_contrast, fit_dpp, fit_likelihood
from dppexp.spatial.flow import decaying_vorticity
from dppexp.spatial.ginibre import Ginibre
from dppexp.spatial.hardcore import MaternII
from dppexp.spatial.matching import StableMatching
from dppexp.spatial.neighbours import (
    empty_space_f,
    j_function,
    nearest_neighbour_g,
    neighbour_distances,
)
from dppexp.spatial.pairs import besag_l, pair_correlation, ripley_k
from dppexp.spatial.pattern import PointPattern
from dppexp.spatial.persistence import persistence_diagram
from dppexp.spatial.poisson import Binomial, Poisson
from dppexp.spatial.process import IsotropicProcess, Process
from dppexp.spatial.turbulent import TurbulentCluster, TurbulentHardCore, TurbulentPoisson
from dppexp.spatial.voronoi import CoxVoronoi, Tessellation, tessellate
from dppexp.spatial.window import UNIT_TORUS, Window

__all__ = [
    "UNIT_TORUS",
    "Binomial",
    "CauchyDPP",
    "CircularDPP",
    "ContinuousDPP",
    "CoxCircles",
    "CoxVoronoi",
    "Envelope",
    "ExponentialDPP",
    "Fit",
    "GaussianDPP",
    "Ginibre",
    "IsotropicProcess",
    "LineCrossings",
    "MaternCluster",
    "MaternII",
    "Periodogram",
    "PointPattern",
    "Poisson",
    "PowerExponentialDPP",
    "Process",
    "RadialSpectrum",
    "RankTest",
    "StableMatching",
    "Tessellation",
    "Thomas",
    "TruncationWarning",
    "TurbulentCluster",
    "TurbulentHardCore",
    "TurbulentPoisson",
    "WhittleMaternDPP",
    "Window",
    "besag_l",
    "decaying_vorticity",
    "diagram_distance",
    "distance_matrix",
    "embed",
    "empty_space_f",
    "fit_contrast",
    "fit_dpp",
    "fit_likelihood",
    "global_rank_test",
    "j_function",
    "log_density",
    "nearest_neighbour_g",
    "neighbour_distances",
    "pair_correlation",
    "periodogram",
    "persistence_diagram",
    "pointwise_envelope",
    "radial_spectrum",
    "ripley_k",
    "simulate_curves",
    "tessellate",
]
