"""Three kinds of pattern, and the spectrum of the Cox process on circles."""

import numpy as np
from matplotlib.axes import Axes

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style


@figure("brochard-2.1", "A repulsive, a Poisson and a clustered pattern.")
def three_kinds(examples: Runs) -> Drawing:
    picture, axes = style.panels(1, 3, size=(2.8, 3.1))
    data = examples.table("k", "process")
    titles = ["Matérn II", "Poisson", "Thomas"]
    for panel, run, title, k in zip(axes.flat, examples, titles, data.estimate, strict=True):
        style.show_points(panel, run.array("points_0"), title)
        panel.set_xlabel(f"$K(0.03)$ = {k:.4f}")
    errors, count = data.standard_error.to_numpy(), examples[0]["samples"]
    gaps = np.diff(data.estimate) / np.hypot(errors[1:], errors[:-1])
    hard_core = examples.one(process="matern_ii")
    least = hard_core.table("samples").least_gap.min()
    claims = [
        Claim.judge(
            "K(0.03) increases from Matérn II to Poisson to Thomas",
            gaps.min() > 3,
            expected="gaps over 3 standard errors",
            measured=f"{gaps[0]:.0f} and {gaps[1]:.0f}",
            decided=count >= 100,
        ),
        Claim.judge(
            "No Matérn pair breaks the hard core",
            least >= hard_core["process.radius"],
            expected=f"distances ≥ {hard_core['process.radius']}",
            measured=f"{least:.6f}",
        ),
    ]
    note = (
        "Unit torus, intensity 500. Hard core 0.02; 25 parents with a spread of 0.02. "
        f"K is the mean of {count} samples."
    )
    return Drawing(picture, data, claims, note)


@figure("brochard-1.1", "A Cox process on circles: a sample, and its Bartlett spectrum.")
def preview(circles: Runs) -> Drawing:
    picture, axes = style.panels(1, 2, size=(4.0, 3.3), width_ratios=[1, 1.45])
    style.show_points(axes[0, 0], circles[0].array("points"), s=1.5)
    _plot_spectrum(axes[0, 1], circles[0])
    return Drawing(picture, circles[0].table("spectrum"), _claims(circles), _note(circles))


@figure("brochard-2.2", "The Bartlett spectrum of the Cox process on circles, and its estimate.")
def circle_spectra(circles: Runs) -> Drawing:
    picture, axes = style.panels(1, len(circles), size=(4.0, 3.1), sharey=True)
    for panel, run in zip(axes.flat, circles, strict=True):
        _plot_spectrum(panel, run)
        panel.label_outer()
    data = circles.table("spectrum", "process.parent_intensity")
    return Drawing(picture, data, _claims(circles), _note(circles))


def _plot_spectrum(panel: Axes, run: TrackedRun) -> None:
    table, colour = run.table("spectrum"), style.colour("cox_circles")
    formula = np.log10([run["closed_form_at_zero"], *table.closed_form])
    label = r"$1 + 25\,J_0(R|\omega|)^2$"
    panel.plot([0, *table.frequency], formula, color=style.colour("theory"), lw=1, label=label)
    panel.plot(
        table.frequency,
        np.log10(table.estimate),
        "o",
        ms=2.5,
        color=colour,
        label="mean periodogram",
    )
    band = np.log10(table[["lower", "upper"]].clip(lower=0.1)).to_numpy().T
    panel.fill_between(table.frequency, *band, color=colour, alpha=0.25, lw=0, label="95% band")
    panel.set(
        title=f"{run['process.parent_intensity']:g} circles",
        xlabel=r"frequency $k = |\omega| / 2\pi$",
        ylabel=r"$\log_{10}(b / \lambda)$",
        xlim=0,
    )
    panel.legend()


def _claims(circles: Runs) -> list[Claim]:
    origin = np.log10(circles[0]["closed_form_at_zero"])
    return [
        *(
            Claim.judge(
                f"With {run['process.parent_intensity']:g} circles the periodogram follows (2.27)",
                run["log10_error"] < 0.05,
                expected="median |log10 error| < 0.05",
                measured=f"{run['log10_error']:.4f}",
                decided=run["samples"] >= 10,
            )
            for run in circles
        ),
        Claim.judge(
            "At 0 the formula gives log10 26",
            abs(origin - 1.415) < 5e-4,
            expected="1.415",
            measured=f"{origin:.4f}",
        ),
    ]


def _note(circles: Runs) -> str:
    return (
        f"Unit torus, R = 10/256, 25 points a circle, {circles[0]['samples']} samples. "
        "Both curves are averaged over the rings k ≤ |ω|/2π < k + 1."
    )
