"""Maps of the distances between persistence diagrams."""

import pandas as pd
from matplotlib.axes import Axes

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.particles.distances import Distances, mean_distances
from dppexp.figures.particles.panels import LOOKS, TITLES, TURBULENT, counted, listed
from dppexp.figures.particles.verdicts import budget, closeness

_ALONE = ("cox_voronoi", "big_circles", "turbulent_hard_core")
_MARKERS = dict(zip(TITLES, "DPXs*v", strict=True))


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
