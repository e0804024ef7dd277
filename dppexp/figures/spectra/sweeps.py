"""The plots of ad-hoc sweeps with `metric=bartlett` and `metric=persistence`."""

from itertools import cycle
from textwrap import fill

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.ticker import LogLocator

from dppexp.figures import Drawing, Runs, TrackedRun, style


def spectra(runs: Runs) -> Drawing:
    """Every run's mean periodogram with its band, and the closed forms."""
    picture, axes = style.panels(size=(7.4, 4))
    panel = axes[0, 0]
    finished = runs.measured()
    for run, (label, colour, marker) in zip(finished, _looks(finished), strict=True):
        table = run.table("spectrum")
        panel.plot(table.frequency, table.estimate, marker, ms=3, color=colour, label=label)
        panel.fill_between(table.frequency, table.lower, table.upper, color=colour, alpha=0.2, lw=0)
        panel.plot(table.frequency, table.closed_form, color=colour, lw=1)
    data = runs.table("spectrum", "label")
    if data.closed_form.notna().any():
        panel.plot([], [], color=style.colour("theory"), lw=1, label="closed form of the process")
    floor = max(data.estimate.min() / 2, 1e-4)  # a band may reach 0, and a lattice's spectrum does
    panel.set(xlabel="frequency, in cycles per unit length", xscale="log", yscale="log")
    panel.set(ylabel="Bartlett spectrum over intensity", ylim=(floor, None))
    for axis, (low, high) in ((panel.xaxis, panel.get_xlim()), (panel.yaxis, panel.get_ylim())):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    picture.legend(loc="outside right center", markerscale=1.5)
    note = f"Dots are mean periodograms, with pointwise {runs[0]['confidence']:.0%} bands."
    return Drawing(picture, data, note=note)


def diagram_distances(runs: Runs, across: TrackedRun) -> Drawing:
    """One diagram of each run, the map of all diagrams, and the mean distances between runs."""
    size = max(3.7, 0.55 * len(runs))
    picture, axes = style.panels(1, 3, size=(size, size + 0.4))
    (holes, plane, matrix), units = axes[0], across.notes["units"]
    places, looks = across.table("map"), _looks(runs)
    for position, rows in places.groupby("run"):
        label, colour, marker = looks[position]
        first = runs[position].table("holes").query("sample == 0")
        look = {"color": colour, "marker": marker, "linewidths": 0}
        holes.scatter(first.birth, first.death, s=10, alpha=0.7, **look)
        plane.scatter(rows.x, rows.y, s=28, label=f"{position + 1}. {label}", **look)
    holes.axline((0, 0), slope=1, color=style.BLACK, lw=0.6)
    holes.set(title="Holes of one sample", xlabel=f"birth ({units})", ylabel=f"death ({units})")
    plane.set(title="Scaling of all diagrams", xlabel="first axis", ylabel="second axis")
    plane.locator_params(nbins=5)
    plane.set_aspect("equal", adjustable="datalim")
    means, table = across.table("means"), np.full((len(runs), len(runs)), np.nan)
    table[means.run, means.other] = means.distance
    if len(means):
        numbers = range(1, len(runs) + 1)
        sns.heatmap(pd.DataFrame(table, numbers, numbers), annot=True, fmt=".3g", vmin=0,
                    cmap="viridis", cbar=False, square=True, ax=matrix)  # fmt: skip
    matrix.set(title=f"Mean distance ({units})", xlabel="run", ylabel="run", visible=len(means) > 0)
    matrix.tick_params(rotation=0)
    picture.legend(loc="outside upper center", ncols=min(len(runs), 4))
    labels = np.array([run.label for run in runs])
    data = means.assign(run=labels[means.run], other=labels[means.other])
    return Drawing(picture, data, note=f"{across.notes['distance']}; holes only.")


def _looks(runs: Runs) -> list[tuple[str, str, str]]:
    """A label, a colour and a marker for each run."""
    names = [run.label or str(run["process"]) for run in runs]
    colours = style.palette(names)
    return [
        (style.plain(fill(name, 36)), colours[name], marker)
        for name, marker in zip(names, cycle("os^Dv<>"))
    ]
