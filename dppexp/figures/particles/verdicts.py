"""Whether descent comes closer than random search, and whether the search had a fair chance."""

from dppexp.figures import Claim, Runs, TrackedRun
from dppexp.figures.particles.distances import mean_distances
from dppexp.figures.particles.panels import TITLES

#: The thesis's mean distances from the originals to descent and to search, and the ratios allowed.
_THESIS = {"cox_voronoi": (0.75, 1.52, 0, 0.75), "turbulent_poisson": (0.61, 0.62, 0.8, 1.2)}


def closeness(run: TrackedRun, rivals: Runs) -> Claim:
    """The thesis's comparison of the two methods' distances to the originals."""
    (descent, search), (*theirs, lowest, highest) = mean_distances(run), _THESIS[run["case"]]
    relation = "about as close as" if lowest else "closer than"
    return Claim.judge(
        f"{TITLES[run['case']]}: descent's diagrams are {relation} search's to the originals'",
        lowest < descent / search < highest,
        expected=f"ratio from {lowest} to {highest} ({theirs[0]} against {theirs[1]})",
        measured=f"{descent / search:.2f} ({descent:.2f} against {search:.2f})",
        decided=full_budget(rivals),
    )


def full_budget(rivals: Runs) -> bool:
    """Whether the search had the thesis's steps: a comparison with a shorter one is unfair."""
    return min(rivals.values("model.steps_per_point")) >= 400


def budget(rivals: Runs) -> str:
    steps = min(rivals.values("model.steps_per_point"))
    return f"Random search: {steps} steps per point" + (
        "." if full_budget(rivals) else ", not 400."
    )
