"""Maps of the distances between persistence diagrams."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from dppexp.arrays import Array
from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.particles.panels import LOOKS, TITLES, TURBULENT, counted, listed

_ALONE = ("cox_voronoi", "big_circles", "turbulent_hard_core")
_MARKERS = dict(zip(TITLES, "DPXs*v", strict=True))
_SHUFFLES = 9999
#: The thesis's mean distances from the originals to descent and to search, and the ratios allowed.
_THESIS = {"cox_voronoi": (0.75, 1.52, 0, 0.75), "turbulent_poisson": (0.61, 0.62, 0.8, 1.2)}


@dataclass(frozen=True)
class Distances:
    """W₁ between diagrams. Row i of `patterns` says whose diagram i is."""

    patterns: pd.DataFrame
    matrix: Array

    @classmethod
    def of(cls, run: TrackedRun) -> "Distances":
        return cls(run.table("map"), run.array("distances"))

    def rows(self, process: str, family: str) -> Array:
        return np.flatnonzero((self.patterns.process == process) & (self.patterns.family == family))

    def between(self, first: Array, second: Array) -> float:
        return float(self.matrix[np.ix_(first, second)].mean())

    def within(self, *groups: Array) -> float:
        total = sum(self.matrix[np.ix_(rows, rows)].sum() for rows in groups)
        return float(total / max(1, sum(len(rows) * (len(rows) - 1) for rows in groups)))

    def separation(self, process: str) -> dict[str, float]:
        """Between over within for originals and syntheses, its permutation p-value, the spreads."""
        true, made = self.rows(process, "original"), self.rows(process, "descent")

        def ratio(rows: Array) -> float:
            groups = rows[: len(true)], rows[len(true) :]
            return self.between(*groups) / self.within(*groups)

        pooled, rng = np.r_[true, made], np.random.default_rng(0)
        observed = ratio(pooled)
        as_large = sum(ratio(rng.permutation(pooled)) >= observed - 1e-12 for _ in range(_SHUFFLES))
        spread = self.within(made) / self.within(true)
        return {"ratio": observed, "p": (1 + as_large) / (1 + _SHUFFLES), "spread": spread}


@figure("brochard-5.6", "Originals and syntheses, mapped by the distances between their diagrams.")
def maps(diagrams: Runs) -> Drawing:
    groups = {run["case"]: Distances.of(run) for run in diagrams}
    home = {name: group for group in groups.values() for name in group.patterns.process}
    picture, axes = style.panels(2, 3, size=(3.5, 3.1))
    for panel, process in zip(axes[0], _ALONE, strict=True):
        _draw_families(panel, home[process].patterns, process)
    for panel, (case, group) in zip(axes[1], groups.items(), strict=False):
        _draw_processes(panel, group.patterns, f"All {case} processes")
    _legend_panel(axes[1, 2], [axes[0, 0], axes[1, 0], axes[1, 1]])

    tests = pd.DataFrame({name: home[name].separation(name) for name in _ALONE}).T
    cox, flows = tests.iloc[:2], groups["turbulent"]
    nearest = {
        model: min(
            TURBULENT,
            key=lambda name: flows.between(
                flows.rows(model, "descent"), flows.rows(name, "original")
            ),
        )
        for model in TURBULENT
    }
    data = pd.concat([group.patterns for group in groups.values()])
    enough = data.query("family == 'descent'").number.nunique() >= 3
    thinned = f"Thinned to {diagrams[0]['most_points']:,} points"
    claims = [
        Claim.judge(
            "Originals and syntheses separate for the Voronoi and big-circle processes",
            (cox.p < 0.05).all(),
            expected="permutation p < 0.05",
            measured=listed(tests.p, ".4f"),
            cause=f"{thinned}, syntheses are as near to originals as these are to each other.",
            decided=enough,
        ),
        Claim.judge(
            "They separate less for the turbulent hard core",
            (cox.ratio > tests.ratio["turbulent_hard_core"]).all(),
            expected="the smallest ratio of distances between to within families",
            measured=listed(tests.ratio),
            cause=f"{thinned}, the Cox syntheses do not separate from their originals.",
            decided=enough,
        ),
        Claim.judge(
            "The syntheses keep some of the originals' diversity",
            (tests.spread > 0.3).all(),
            expected="mean distance among syntheses > 0.3 of that among originals",
            measured=listed(tests.spread),
            decided=enough,
        ),
        Claim.judge(
            "Each turbulent model is nearest to its own process",
            all(model == name for model, name in nearest.items()),
            expected="all three",
            cause=f"{thinned}, the Poisson and cluster originals themselves overlap.",
            measured="; ".join(
                f"{TITLES[model]} → {TITLES[name]}" for model, name in nearest.items()
            ),
            decided=enough,
        ),
    ]
    return Drawing(picture, data, claims, f"{counted(data)} {_method(diagrams)}")


@figure("brochard-5.9", "Particle descent and random search, mapped by their persistence diagrams.")
def rival_maps(rival_diagrams: Runs, rivals: Runs) -> Drawing:
    picture, axes = style.panels(1, 2, size=(4.2, 3.7))
    for panel, run in zip(axes[0], rival_diagrams, strict=True):
        _draw_families(panel, run.table("map"), run["case"])
        descent, search = mean_distances(run)
        panel.set_title(
            f"{TITLES[run['case']]}\nW₁ to the originals: GD {descent:.2f}, RS {search:.2f}"
        )
    style.shared_legend(picture)
    data = rival_diagrams.table("map").drop(columns=["own_x", "own_y"])
    claims = [closeness(run, rivals) for run in rival_diagrams]
    return Drawing(
        picture, data, claims, f"{counted(data)} {_method(rival_diagrams)} {budget(rivals)}"
    )


def mean_distances(run: TrackedRun) -> list[float]:
    """From the originals to the syntheses of descent, and to those of search."""
    distances, process = Distances.of(run), run["case"]
    originals = distances.rows(process, "original")
    return [distances.between(originals, distances.rows(process, f)) for f in ("descent", "search")]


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


def _method(runs: Runs) -> str:
    return (
        f"Holes of the periodic Rips complex of at most {runs[0]['most_points']:,} points, "
        "compared by W₁ and laid out by classical scaling."
    )


def _draw_families(axes: Axes, patterns: pd.DataFrame, process: str) -> None:
    own = patterns[patterns.process == process]
    for family, rows in own.groupby("family", sort=False):
        look = LOOKS[str(family)]
        axes.scatter(rows.own_x, rows.own_y, 45, look.colour, marker=look.marker, label=look.label)
    axes.scatter(own.own_x.iloc[0], own.own_y.iloc[0], 10, style.BLACK, label="Observation")
    _label(axes, TITLES[process])


def _draw_processes(axes: Axes, patterns: pd.DataFrame, title: str) -> None:
    for process, rows in patterns.groupby("process", sort=False):
        marker = _MARKERS[str(process)]
        colours = [LOOKS[family].colour for family in rows.family]
        axes.scatter(rows.x, rows.y, 55, colours, marker=marker, linewidths=0.3, edgecolors="white")
        axes.scatter(
            [], [], 55, style.GREY, marker=marker, linewidths=0, label=TITLES[str(process)]
        )
    _label(axes, title)


def _label(axes: Axes, title: str) -> None:
    axes.set(title=title, xlabel="First axis, in W₁", ylabel="Second axis, in W₁")
    axes.set_aspect("equal", adjustable="datalim")


def _legend_panel(axes: Axes, sources: list[Axes]) -> None:
    axes.axis("off")
    axes.legend(
        handles=[h for s in sources for h in s.get_legend_handles_labels()[0]], loc="center"
    )
