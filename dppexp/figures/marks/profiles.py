"""One test pattern with its true and recovered marks: figures 1.3, 4.1, 4.13 and the odd ones."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.marks import results


@figure("brochard-1.3", "Voronoi areas, true and recovered from the bare points.")
def preview(learning: Runs) -> Drawing:
    return _maps(learning.one(mark="voronoi_area"))


@figure("brochard-4.1", "A marked pattern, and its marks recovered from scattering moments.")
def overview(learning: Runs) -> Drawing:
    return _maps(learning.one(mark="voronoi_area"))


def _register(id: str, mark: str) -> None:
    @figure(id, f"True and recovered marks of one pattern: {results.MARKS[mark]}.")
    def profile(learning: Runs) -> Drawing:
        run = learning.one(mark=mark)
        data = _first_pattern(run)
        picture, axes = style.panels(size=(7.2, 3.0))
        _draw_profile(axes[0, 0], data.true, data.estimated, run)
        style.shared_legend(picture)
        return Drawing(picture, data, [_beats_a_constant(run)], results.note(run))


for _number, _mark in zip((3, 5, 7, 9, 11), results.MARKS, strict=True):
    _register(f"brochard-4.{_number}", _mark)


@figure("brochard-4.13", "Voronoi shot noise after 1, 5 and 50 iterations of the recovery.")
def iterations(learning: Runs) -> Drawing:
    run = learning.one(mark="voronoi_shot_noise")
    data, path = _first_pattern(run), run.array("first_pattern_path")
    descent = run.table("descent").query("method == 'estimated'").set_index("iteration")
    picture, axes = style.panels(2, 2, size=(4.6, 2.7))
    shown = [step for step in (1, 5, 50) if step in descent.index]
    for panel, step in zip(axes.flat, shown, strict=False):
        data[f"after_{step}"] = path[step, data.index]
        _draw_profile(panel, data.true, data[f"after_{step}"], run)
        panel.set(title=f"After {step} iteration{'s' * (step > 1)}")
        panel.sharey(axes[0, 0])
    axes[0, 0].set_ylim(0, 1.05 * max(data.true.max(), path[shown].max()))
    style.shared_legend(picture)
    curve = axes[1, 1]
    curve.plot(descent.test, color=style.colour("marks_estimated"), label="test")
    curve.plot(descent.validation, "--", color=style.GREY, label="validation")
    curve.set(title="All held-out patterns", xlabel="iteration", ylabel="RMSE")
    curve.legend()

    test = descent.test
    claims = [
        Claim.judge(
            "The test error falls, then rises",
            0 < test.idxmin() < test.index[-1] and test.iloc[-1] > 1.02 * test.min(),
            expected="a minimum, then a rise of over 2%",
            measured=f"{test[0]:.4f} at 0, {test.min():.4f} at {test.idxmin()}, "
            f"{test.iloc[-1]:.4f} at {test.index[-1]}",
            decided=results.enough_data(run),
        ),
        *(
            Claim.judge(
                f"The test RMSE after {step} iterations is the thesis's",
                abs(test[step] / expected - 1) <= 0.25,
                expected=f"{expected} ± 25%",
                measured=f"{test[step]:.4f}",
                decided=results.full_size(run),
            )
            for step, expected in [(5, 0.0417), (50, 0.0526)]
            if step in shown
        ),
    ]
    plotted = pd.concat([data, descent.reset_index()], ignore_index=True)
    return Drawing(picture, plotted, claims, results.note(run))


def _first_pattern(run: TrackedRun) -> pd.DataFrame:
    table = results.points(run).query("pattern == 0")
    return table.sort_values(["x", "y"])[["x", "y", "true", "estimated"]]


def _draw_profile(axes: Axes, true: pd.Series, recovered: pd.Series, run: TrackedRun) -> None:
    rank = np.arange(1, len(true) + 1)
    axes.plot(rank, true, "o-", ms=3.5, color=style.colour("observation"), label="true")
    colour = style.colour("marks_estimated")
    axes.plot(rank, recovered, "s-", ms=3.5, color=colour, label="recovered from estimated moments")
    axes.set(xlabel="point, in lexicographic order", ylabel=results.MARKS[run["mark"]])
    axes.update_datalim([(1, 0)])
    axes.locator_params(axis="x", integer=True)


def _maps(run: TrackedRun) -> Drawing:
    """The pattern twice, with discs that show its marks, and both along one axis."""
    data = _first_pattern(run)
    picture, axes = style.panels(1, 3, size=(3.5, 3.2), width_ratios=[1, 1, 1.7])
    colours = style.colour("observation"), style.colour("marks_estimated")
    titles = "True areas", "Recovered areas"
    for panel, column, title, colour in zip(
        axes[0], ["true", "estimated"], titles, colours, strict=False
    ):
        where, size = data[["x", "y"]].to_numpy(), 90 * data[column] / data.true.mean()
        style.show_points(panel, where, title, s=size, color=colour, alpha=0.75, clip_on=False)
    _draw_profile(axes[0, 2], data.true, data.estimated, run)
    style.shared_legend(picture)
    note = f"A disc's area is proportional to its mark. {results.note(run)}"
    return Drawing(picture, data, [_beats_a_constant(run)], note)


def _beats_a_constant(run: TrackedRun) -> Claim:
    rmse, spread = results.errors(run).RMSE["estimated"], results.points(run).true.std()
    return Claim.judge(
        "The recovered marks beat a constant guess",
        rmse < spread,
        expected=f"test RMSE < {spread:.3g}, the marks' standard deviation",
        measured=f"{rmse:.3g}",
        decided=results.enough_data(run),
    )
