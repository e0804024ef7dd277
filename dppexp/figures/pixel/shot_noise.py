"""Shot noises: least variance, and the limit theorems."""

import numpy as np
from matplotlib.figure import Figure

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.pixel import panels

_VARIANCES = ["case", "greedy_variance", "bernoulli_variance", "least_random_variance"]


def _adaptation_claims(run: TrackedRun) -> list[Claim]:
    greedy, bernoulli, random = (run[name] for name in _VARIANCES[1:])
    overlaps = run.table("overlaps")
    return [
        Claim.judge(
            f"For the {run['case']}, the greedy kernel has less variance than Bernoulli's "
            f"and than {run['rivals']} random projections",
            greedy < min(bernoulli, random),
            expected="lowest",
            measured=f"{greedy:.3f} against {bernoulli:.3f} and at best {random:.3f}",
        ),
        Claim.exceeds(
            f"For the {run['case']}, more pixels lie under two spots with Bernoulli's kernel",
            overlaps.bernoulli,
            overlaps.greedy,
            ".0f",
        ),
    ]


def _adapted(runs: Runs, columns: list[str]) -> Drawing:
    titles = {
        "spot": "Spot",
        "spectrum": "Greedy spectrum",
        "kernel": "Its kernel",
        "sample": "A sample",
        "greedy": "Its shot noise",
        "bernoulli": "Bernoulli shot noise",
    }
    picture, axes = panels.sheet(len(runs), len(columns))
    picture.set_size_inches(picture.get_size_inches() + np.array([-0.5, 0.6]))
    bars = {}
    for row, run in zip(axes, runs, strict=True):
        grid = run.array("spectrum").shape
        for panel, name in zip(row, columns, strict=True):
            array = run.array(name)
            panel.set_anchor("S")  # as a colour bar does for the panels above it
            if name == "spot":
                panels.show_levels(panel, panels.embedded(array, grid), 1)
            elif name == "sample":
                panels.show_sample(panel, array, grid)
            elif name == "spectrum":
                bars[name] = panels.show_spectrum(panel, array), panels.SPECTRUM
            elif name == "kernel":
                bars[name] = panels.show_kernel(panel, array), "Re C / C(0)"
            else:
                bars[name] = panels.show_levels(panel, array, 3), "Spots over the pixel"
    for name, (image, text) in bars.items():
        panels.bar_below(picture, image, axes[:, columns.index(name)], text, pad=0.02)
    panels.label(axes, [titles[name] for name in columns], [run["case"] for run in runs])
    claims = [claim for run in runs for claim in _adaptation_claims(run)]
    return Drawing(picture, runs.frame()[_VARIANCES], claims, f"{runs[0]['count']} points.")


@figure("launay-3.4", "Shot noises driven by the most repulsive kernel found for each spot.")
def adapted_kernels(adapted: Runs) -> Drawing:
    return _adapted(adapted, ["spot", "spectrum", "kernel", "sample", "greedy", "bernoulli"])


@figure("launay-1.6", "A kernel adapted to a spot keeps its copies from overlapping.")
def adapted_preview(adapted: Runs) -> Drawing:
    columns = ["spot", "bernoulli", "spectrum", "kernel", "greedy"]
    return _adapted(adapted.where(case="rectangle"), columns)


def _refinement(runs: Runs, letter: str) -> Figure:
    """The spot, the fields and their limit on one scale, and the variance along the way."""
    finest, data = runs[-1], runs.frame()
    picture, axes = style.panels(2, max(2, (len(runs) + 4) // 2), size=(2.4, 2.3))
    spot, *fields, limit, curve = axes.ravel()[: len(runs) + 3]
    shape = panels.embedded(finest.array("spot"), finest.array("limit_field").shape)
    panels.show_signed(spot, shape, abs(shape).max())
    spot.set_title("Spot, scaled to its peak")
    top = 3 * np.sqrt(data.scaled_variance.max())
    for panel, run in zip(fields, runs, strict=True):
        panels.show_signed(panel, run.array("scaled_field"), top)
        panel.set_title(f"{letter} = {run['zoom']}")
    image = panels.show_signed(limit, finest.array("limit_field"), top)
    limit.set_title("Gaussian limit" + ("" if finest["limit_variance"] else ": 0"))
    curve.plot(data.zoom, data.scaled_variance, "o-", color=style.BLUE, label="Exact")
    curve.plot(data.zoom, data.limit_variance, "--", color=style.BLACK, label="Limit")
    scaled = f"${letter}\\,(S_{letter} - \\mathrm{{E}}\\,S_{letter})$"
    curve.set(xlabel=letter, ylabel="Variance", xticks=data.zoom, box_aspect=1)
    curve.set_ylim(np.array([-0.05, 1.1]) * data.scaled_variance.max())
    curve.legend()
    for unused in axes.ravel()[len(runs) + 3 :]:
        unused.axis("off")
    picture.colorbar(image, ax=axes, label=scaled, shrink=0.7)
    return picture


def _listed(values: list[float]) -> str:
    return ", ".join(f"{value:.3f}" for value in values)


@figure("launay-1.7", "A determinantal shot noise as the grid is refined.")
def refinement_preview(limits: Runs) -> Drawing:
    return refinement(limits)


@figure("launay-3.5", "The shot noise of a projection as the grid is refined N times.")
def refinement(limits: Runs) -> Drawing:
    runs = limits.where(case="thesis")
    data = runs.frame()[["zoom", "image_mean", "limit_mean", "scaled_variance", "limit_variance"]]
    error = abs(data.image_mean / data.limit_mean - 1).max()
    claims = [
        Claim.judge(
            "The mean of S_N over the image is C(0) ∫g",
            error < 0.02,
            expected="within 2%, as the number of points is rounded",
            measured=f"{error:.2%}",
        ),
        Claim.judge(
            "Var(N S_N) falls with N",
            data.scaled_variance.is_monotonic_decreasing,
            expected="falling",
            measured=_listed(list(data.scaled_variance)),
        ),
    ]
    note = (
        "A projection has C(0) = ‖C‖², so the limit (3.35) is 0 and not the texture that the "
        "thesis describes; journal-4 has a proper limit."
    )
    return Drawing(_refinement(runs, "N"), data, claims, note)


@figure("journal-4", "The central limit theorem, for a smooth spot and a Gaussian spectrum.")
def central_limit(limits: Runs) -> Drawing:
    runs = limits.where(case="journal")
    columns = ["zoom", "scaled_variance", "limit_variance", "skewness", "excess_kurtosis"]
    data = runs.frame()[columns]
    ratios, last = data.scaled_variance / data.limit_variance, data.iloc[-1]
    claims = [
        Claim.judge(
            "The variance of M S_M over its limit is nearer 1 at each larger M",
            abs(ratios - 1).is_monotonic_decreasing,
            expected="nearing 1",
            measured=_listed(list(ratios)),
        ),
        Claim.judge(
            "At M = 6 the law is nearly Gaussian",
            max(abs(last.skewness), abs(last.excess_kurtosis)) < 0.3,
            expected="|skewness| and |excess kurtosis| < 0.3",
            measured=f"{abs(last.skewness):.4f} and {abs(last.excess_kurtosis):.4f}",
            decided=last.zoom >= 6,
        ),
    ]
    note = "Variance, skewness and kurtosis are exact, from traces of the kernel."
    return Drawing(_refinement(runs, "M"), data, claims, note)
