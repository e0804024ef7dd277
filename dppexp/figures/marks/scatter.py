"""Recovered against true marks over the test set: the thesis's Q-Q plots, figures 4.4 to 4.12."""

import numpy as np
from scipy.stats import pearsonr

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.marks import results


@figure("brochard-4.4", "Recovered against true marks: shot noise.")
def shot_noise(learning: Runs) -> Drawing:
    run = learning.one(mark="shot_noise")
    return _scatter(run, _flatter_baseline(run))


@figure("brochard-4.6", "Recovered against true marks: nearest-neighbour distance.")
def nearest_neighbour(learning: Runs) -> Drawing:
    run = learning.one(mark="nearest_neighbour")
    own, *others = (
        results.errors(learning.one(mark=mark)).NRMSE1["exact"]
        for mark in ("nearest_neighbour", "shot_noise", "voronoi_area")
    )
    harder = Claim.judge(
        "From exact moments, this mark is harder than shot noise and Voronoi area",
        own > max(others),
        expected="the largest NRMSE1 of the three",
        measured=f"{own:.3g}, against {others[0]:.3g} and {others[1]:.3g}",
        decided=results.enough_data(run),
    )
    return _scatter(run, harder)


@figure("brochard-4.8", "Recovered against true marks: Voronoi area.")
def voronoi_area(learning: Runs) -> Drawing:
    run = learning.one(mark="voronoi_area")
    table = results.points(run)
    nearest, residuals = table.nearest.to_numpy(), (table.exact - table.true).to_numpy()
    rows = np.arange(len(table))
    first = rows[(nearest[nearest] == rows) & (rows < nearest)]
    test = pearsonr(residuals[first], residuals[nearest[first]], alternative="less")
    swaps = Claim.judge(
        "Close points swap marks: from exact moments, mutual nearest neighbours err oppositely",
        test.pvalue < 0.01,
        expected="a negative correlation, p < 0.01",
        measured=f"r = {test.statistic:.2f} over {len(first)} pairs",
        decided=results.enough_data(run),
    )
    return _scatter(run, swaps)


@figure("brochard-4.10", "Recovered against true marks: Voronoi inertia.")
def voronoi_inertia(learning: Runs) -> Drawing:
    return _scatter(learning.one(mark="voronoi_inertia"))


@figure("brochard-4.12", "Recovered against true marks: Voronoi shot noise.")
def voronoi_shot_noise(learning: Runs) -> Drawing:
    run = learning.one(mark="voronoi_shot_noise")
    return _scatter(run, _flatter_baseline(run))


def _scatter(run: TrackedRun, *claims: Claim) -> Drawing:
    table, name = results.points(run), results.MARKS[run["mark"]]
    rmse = results.errors(run).RMSE.drop("estimated_half", errors="ignore")
    data = table[["true", *rmse.index]]
    picture, axes = style.panels(1, len(rmse), size=(3.2, 3.4), sharex=True, sharey=True)
    limits = (min(0, data.min().min()), 1.03 * data.max().max())
    for panel, method in zip(axes[0], rmse.index, strict=True):
        colour = style.colour(f"marks_{method}")
        panel.scatter(data.true, data[method], 5, colour, alpha=0.45, lw=0, rasterized=True)
        panel.axline((0, 0), slope=1, color=style.BLACK, linewidth=0.7)
        title = f"From {results.METHODS[method]}\nRMSE {rmse[method]:.3g}"
        panel.set(title=title, xlabel=f"true {name}", xlim=limits, ylim=limits, aspect="equal")
        panel.locator_params(nbins=5)
    axes[0, 0].set(ylabel="recovered mark")
    best = Claim.judge(
        "Exact moments give the lowest error",
        rmse.idxmin() == "exact",
        expected="exact below the others",
        measured="; ".join(f"{method} {value:.3g}" for method, value in rmse.items()),
        decided=results.enough_data(run),
    )
    return Drawing(picture, data, [best, *claims], results.note(run))


def _flatter_baseline(run: TrackedRun) -> Claim:
    table = results.points(run)
    baseline, estimated = np.polyfit(table.true, table[["baseline", "estimated"]], 1)[0]
    return Claim.judge(
        "The baseline misses the trend",
        baseline < estimated,
        expected="a fitted slope below that from estimated moments",
        measured=f"{baseline:.2f} against {estimated:.2f}",
        decided=results.full_size(run),
    )
