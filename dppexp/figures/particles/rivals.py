"""Particle descent against random search on nearest-neighbour distances."""

import pandas as pd
from matplotlib.axes import Axes

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.particles import panels
from dppexp.figures.particles.panels import TITLES, counted, first, listed
from dppexp.figures.particles.verdicts import budget, closeness, full_budget

_PROCESSES = ("cox_voronoi", "turbulent_poisson")


@figure("brochard-5.7", "Both methods on one turbulent pattern, thinned to three sizes.")
def by_size(rivals: Runs, contacts: Runs) -> Drawing:
    process, sizes = "turbulent_poisson", [*sorted(filter(None, rivals.values("thinned_to"))), None]
    table = contacts.one().table("contacts").query("process == @process and family != 'search'")
    data = panels.mean_curves(table, "r", "H")
    picture, axes = style.panels(4, len(sizes), size=(3.1, 2.95))
    for column, size in zip(axes.T, sizes, strict=True):
        runs = [first(rivals, process, case, size) for case in ("short search", "descent")]
        panels.show_column(column, runs, f"{len(runs[0].array('points')):,} points")
        _draw_contacts(column[-1], data[data.thinned_to == (size or 0)])
    panels.label_rows(axes[:, 0], ["Observation", "RS+NND", "GD+WPH", "Contact function $H_s(r)$"])
    style.shared_legend(picture)

    errors = _sup_errors(data).loc[process]
    search, descent = errors["short search"], errors["descent"]
    observed = table.query("family != 'original' or number == 0")
    own = _sup_errors(panels.mean_curves(observed, "r", "H")).loc[process]["short search"]
    claims = [
        Claim.judge(
            "Random search's contact function worsens with the number of points",
            search[0] > search[sizes[0]],
            expected=f"a larger sup error with all points than with {sizes[0]}",
            measured=f"{search[0]:.3f} against {search[sizes[0]]:.3f}",
            cause="A small observation is itself far from its process's mean; from the "
            f"observation, the errors are {own[0]:.3f} and {own[sizes[0]]:.3f}.",
            decided=full_budget(rivals),
        ),
        Claim.judge(
            "With all points, it is worse than particle descent's",
            search[0] > descent[0],
            expected="a larger sup error",
            measured=f"{search[0]:.3f} against {descent[0]:.3f}",
            decided=full_budget(rivals),
        ),
    ]
    neighbours = first(rivals, process, "short search")["model.neighbours"]
    fewest = len(rivals.where(case="descent", thinned_to=sizes[0]))
    note = (
        f"{counted(table)} Of each thinned observation: {fewest}. "
        f"{budget(rivals)} It matches {neighbours} neighbours."
    )
    return Drawing(picture, data, claims, note)


@figure("brochard-5.8", "Observations, and their syntheses by random search and particle descent.")
def side_by_side(rivals: Runs, rival_diagrams: Runs) -> Drawing:
    picture, axes = style.panels(2, 3, size=(3.1, 3.25))
    shown = []
    for row, process in zip(axes, _PROCESSES, strict=True):
        search, descent = (first(rivals, process, case) for case in ("search", "descent"))
        panels.show_column(row, [search, descent], "Observation")
        row[0].set_ylabel(TITLES[process])
        row[1].set_title(f"RS+NND, {search['model.neighbours']} neighbours")
        row[2].set_title("GD+WPH")
        shown += [(process, run["model"], len(run.array("points"))) for run in (search, descent)]
    data = pd.DataFrame(shown, columns=["process", "model", "points"])
    claim = closeness(rival_diagrams.one(case="cox_voronoi"), rivals)
    return Drawing(picture, data, [claim], budget(rivals))


@figure("brochard-5.10", "Spherical contact functions of the originals and of both methods.")
def contact_functions(contacts: Runs, rivals: Runs) -> Drawing:
    table = contacts.one().table("contacts").query("thinned_to == 0 and family != 'short search'")
    data = panels.mean_curves(table, "r", "H")
    picture, axes = style.panels(2, 2, size=(4.4, 2.9))
    for (above, below), process in zip(axes.T, _PROCESSES, strict=True):
        means = data[data.process == process]
        _draw_contacts(above, means)
        above.set(title=TITLES[process], ylabel="Contact function $H_s(r)$")
        truth = means.r.map(means[means.family == "original"].set_index("r")["mean"])
        gaps = {name: means[name] - truth for name in ("mean", "min", "max")}
        panels.draw_curves(below, means.assign(**gaps), "r")
        below.set(xlabel="Radius r", xlim=above.get_xlim(), ylabel="Gap to the originals' mean")
        below.locator_params(axis="x", nbins=4)
    style.shared_legend(picture)
    errors = _sup_errors(data).droplevel("thinned_to")
    claim = Claim.judge(
        "On the turbulent Poisson process, particle descent has the better contact function",
        errors.descent["turbulent_poisson"] < errors.search["turbulent_poisson"],
        expected="a smaller sup error than random search",
        measured=f"GD: {listed(errors.descent, '.3f')}. RS: {listed(errors.search, '.3f')}",
        decided=full_budget(rivals),
    )
    return Drawing(picture, data, [claim], f"{counted(table)} {budget(rivals)}")


def _draw_contacts(axes: Axes, means: pd.DataFrame) -> None:
    panels.draw_curves(axes, means, "r")
    axes.set(xlabel="Radius r", xlim=(0, means.r.max()), ylim=(0, 1.02))
    axes.locator_params(axis="x", nbins=4)


def _sup_errors(means: pd.DataFrame) -> pd.DataFrame:
    """The largest gap to the originals' mean: by process and size, a column for each family."""
    curves = means.pivot(index=["process", "thinned_to", "r"], columns="family", values="mean")
    return curves.sub(curves.original, axis=0).abs().groupby(["process", "thinned_to"]).max()
