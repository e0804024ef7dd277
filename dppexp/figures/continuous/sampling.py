"""Samples of continuous DPPs, and the sampler at work."""

from itertools import pairwise

import numpy as np

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.continuous import NAMES


def truncation_note(runs: Runs) -> str:
    """What the Fourier truncation cost each DPP among `runs`."""
    parts = [
        f"{NAMES[run['process']]} {max(run['truncation_loss'], 0):.2%} ({run['modes']:,.0f} modes)"
        for run in runs
        if "modes" in run.scalars
    ]
    return f"Intensity lost to the truncation: {', '.join(parts)}."


@figure("moller-examples", "A Poisson process, a DPP and a more repulsive DPP.")
def rising_repulsion(examples: Runs) -> Drawing:
    picture, axes = style.panels(1, 3, size=(2.8, 3.1))
    titles = ["Poisson", "Gaussian DPP", "Power exponential DPP, ν = 10"]
    for panel, run, title in zip(axes.flat, examples, titles, strict=True):
        style.show_points(panel, run.array("points_0"), title)
        panel.set_xlabel(f"mean nearest distance {run.table('samples').mean_gap.mean():.4f}")
    claims = []
    for weaker, stronger in pairwise(examples):
        before, after = (run.table("samples").mean_gap for run in (weaker, stronger))
        text = f"{NAMES[stronger['process']]} beats {NAMES[weaker['process']]}"
        claims.append(Claim.exceeds(f"Mean nearest distance: {text}", after, before, ".4f"))
    note = (
        f"Unit torus, intensity 100, α at 0.99 of its bound; means of {examples[0]['samples']} "
        f"samples. {truncation_note(examples)}"
    )
    return Drawing(picture, examples.table("samples", "process"), claims, note)


@figure("moller-sampler-steps", "The density of the next point as the projection sampler goes.")
def sampler_steps(steps: Runs) -> Drawing:
    run = steps[0]
    stages, points = run.table("stages"), run.array("points")
    picture, axes = style.panels(2, (len(stages) + 1) // 2, size=(2.7, 2.7))
    for panel, stage in zip(axes.flat, stages.itertuples(), strict=False):
        shown = style.show_image(
            panel,
            run.array(f"density_{stage.drawn}") / stage.greatest,
            f"Point {stage.drawn + 1}: peak density {stage.greatest:.3g}",
            cmap="viridis", vmin=0, vmax=1, origin="lower", extent=(-0.5, 0.5, -0.5, 0.5),
        )  # fmt: skip
        panel.scatter(*points[: stage.drawn].T, s=10, color="white", linewidths=0)
    picture.colorbar(shown, ax=axes, label="density over its peak", shrink=0.6)
    flatness = max(abs(stages.loc[0, ["least", "greatest"]] - 1))
    errors = {
        "The first density is uniform": flatness,
        "Each density integrates to 1": abs(stages.integral - 1).max(),
        "Each density vanishes at the earlier points": stages.at_earlier_points.max(),
    }
    claims = [
        Claim.judge(text, error < 1e-8, expected="within 1e-8", measured=f"{error:.1g}")
        for text, error in errors.items()
    ]
    claims.append(
        Claim.judge(
            "There are as many distinct points as modes",
            run["points"] == run["modes"],
            expected=f"{run['modes']:.0f}",
            measured=f"{run['points']:.0f}",
        )
    )
    top = run["highest_mode"]
    note = f"The square [−½, ½]², modes {{−{top}, …, {top}}}². White dots are the earlier points."
    return Drawing(picture, stages, claims, note)


@figure("moller-samples", "Samples of the Gaussian and exponential DPPs, and their mean K.")
def model_samples(samples: Runs) -> Drawing:
    picture, axes = style.panels(2, 4, size=(2.6, 2.75))
    claims = []
    for row, run in zip(axes, samples, strict=True):
        name, colour, k = NAMES[run["process"]], style.colour(run["process"]), run.table("k")
        for index, panel in enumerate(row[:3]):
            points = run.array(f"points_{index}")
            style.show_points(panel, points, f"{len(points)} points")
        row[0].set_ylabel(f"{name}, α = {run['process.alpha']}")
        disc = np.pi * k.r**2
        row[3].plot(k.r, k.formula / disc, color=style.colour("theory"), label="formula")
        row[3].errorbar(
            k.r, k.estimate / disc, 2 * k.standard_error / disc,
            fmt="o", markersize=3.5, color=colour, label="mean ± 2 s.e.",
        )  # fmt: skip
        row[3].set(xlabel="distance $r$", ylabel=r"$K(r)\,/\,\pi r^2$", xlim=0, ylim=(0, 1.05))
        row[3].legend(loc="lower right")
        count, decided = run.table("samples").points.mean(), run["samples"] >= 200
        error = abs(k.estimate / k.formula - 1)[k.r >= 0.02].max()
        claims += [
            Claim.judge(
                f"{name}: the mean count is 200",
                abs(count / 200 - 1) < 0.02,
                expected="within 2%",
                measured=f"{count:.1f}",
                decided=decided,
            ),
            Claim.judge(
                f"{name}: the mean K follows its formula on [0.02, 0.1]",
                error < 0.1,
                expected="within 10%",
                measured=f"{error:.1%}",
                decided=decided,
            ),
        ]
    note = f"Unit torus, intensity 200; K from {samples[0]['samples']} samples. "
    data = samples.table("k", "process")
    return Drawing(picture, data, claims, note + truncation_note(samples))
