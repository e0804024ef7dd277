"""Where Algorithm 5 starts, and what that changes."""

import numpy as np
import seaborn as sns

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.pixel import panels

_STARTS = {"principal": "Principal root", "opposite": "Opposite roots", "random": "Random start"}


@figure("launay-3.8", "The initialisation (3.54) from J samples, and with its symmetry broken.")
def initialisations(starts: Runs) -> Drawing:
    shapes, counts = starts.values("spectrum"), starts.values("samples")
    columns = [(root, count) for root in ("principal", "opposite") for count in counts]
    picture, axes = panels.sheet(len(shapes), 1 + len(columns), side=1.6)
    claims = []
    for row, shape in zip(axes, shapes, strict=True):
        runs = starts.where(spectrum=shape)
        target = runs[0].array("target")
        image = panels.show_spectrum(row[0], target)
        for panel, (root, count) in zip(row[1:], columns, strict=True):
            panels.show_spectrum(panel, runs.one(samples=count).array(f"{root}_start"))
        overlaps, chance = [run["principal_start_overlap"] for run in runs], target.mean()
        claims += [
            Claim.judge(
                f"From one sample, the start already shows the {shape}",
                overlaps[0] > 3 * chance,
                expected=f"overlap > 3n/N = {3 * chance:.3f}",
                measured=f"{overlaps[0]:.3f}",
                cause="One sample gives five pairs a lag; the overlap rises with more.",
                decided=runs[0]["repetitions"] >= 5,
            ),
            Claim.judge(
                f"The start's overlap with the {shape} rises with J",
                np.all(np.diff(overlaps) > 0),
                expected="rising",
                measured=", ".join(f"{overlap:.2f}" for overlap in overlaps),
                decided=runs[0]["repetitions"] >= 5,
            ),
        ]
    panels.label(axes, ["Target", *(f"{_STARTS[r]}\nJ = {j}" for r, j in columns)], shapes)
    panels.spectrum_bar(picture, image, axes)
    note = (
        "The principal root, as printed, always gives an even spectrum; opposite roots at x and "
        "−x do not. Claims are about the former."
    )
    return Drawing(picture, starts.table("repetitions", "spectrum", "samples"), claims, note)


@figure("journal-6", "The start and the end of the descent from J samples, and the way between.")
def descents(starts: Runs) -> Drawing:
    shapes, counts = starts.values("spectrum"), starts.values("samples")[:2]
    columns = [(stage, count) for count in counts for stage in ("start", "end")]
    picture, axes = style.panels(
        len(shapes),
        len(columns) + 3,
        size=(1.85, 2.2),
        width_ratios=[1] * (len(columns) + 1) + [1.1] * 2,
    )
    colours = {text: style.colour(f"{name}_start") for name, text in _STARTS.items()}
    claims = []
    for (target, *fits, energy, error), shape in zip(axes, shapes, strict=True):
        runs, last = starts.where(spectrum=shape), starts.one(spectrum=shape, samples=counts[-1])
        image = panels.show_spectrum(target, last.array("target"))
        for panel, (stage, count) in zip(fits, columns, strict=True):
            panels.show_spectrum(panel, runs.one(samples=count).array(f"opposite_{stage}"))
        curves = last.table("descents").replace({"start": _STARTS})
        for panel, name in ((energy, "energy"), (error, "error")):
            sns.lineplot(curves, x="step", y=name, hue="start", palette=colours, ax=panel)
            panel.set(xlabel="Step", ylabel="", xscale="symlog", xlim=(0, None), box_aspect=1)
        ratio = runs.table("repetitions").opposite_energy_ratio.max()
        informed, random = last["opposite_end_overlap"], last["random_end_overlap"]
        claims += [
            Claim.judge(
                f"For the {shape}, every descent lowers the energy",
                ratio < 1,
                expected="final over initial < 1",
                measured=f"{ratio:.4f} at most",
            ),
            Claim.judge(
                f"At J = {counts[-1]}, (3.54) leads at least as near the {shape} as a random start",
                informed >= random,
                expected="overlap at least as high",
                measured=f"{informed:.2f} against {random:.2f}",
                decided=last["repetitions"] >= 5,
            ),
        ]
    titles = [f"{stage.capitalize()}, J = {count}" for stage, count in columns]
    panels.label(axes, ["Target", *titles, "Energy / target's", "Relative error"], shapes)
    picture.colorbar(image, ax=axes[:, :-2], label=panels.SPECTRUM, shrink=0.7, pad=0.02)
    style.shared_legend(picture)
    note = f"Pictures start from opposite roots. Curves are for J = {counts[-1]}."
    return Drawing(picture, starts.table("repetitions", "spectrum", "samples"), claims, note)
