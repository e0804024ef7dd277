"""The plot of an ad-hoc sweep with `metric=psnr`."""

import pandas as pd

from dppexp.figures import Drawing, Runs, style
from dppexp.figures.patches.curves import MEASURES, bands, plot_bands
from dppexp.runs import TrackedRun, varying

_ROWS = 12


def described(runs: Runs, role: str, keep: tuple[str, ...] = ()) -> list[str]:
    """For each run, the name of its `role` option and the swept parameters that qualify it.

    These are the parameters of that option and, except for a data set, those of no other role.
    """

    def own(key: str) -> bool:
        return key.startswith("dataset") == (role == "dataset") and key not in keep

    def name(run: TrackedRun) -> str:
        return run.notes["picture"] if role == "dataset" else str(run[role])

    rows = [{"": name(run), **{k: v for k, v in run.params.items() if own(k)}} for run in runs]
    keys = [key for key in varying(list(rows)) if key]
    return [", ".join([row[""], *(f"{k}={row[k]}" for k in keys if k in row)]) for row in rows]


def selection_quality(runs: Runs) -> Drawing:
    """A row of panels for each picture: PSNR and errors against the size, a curve a selector."""
    runs = runs.measured()
    labels = described(runs, "dataset"), described(runs, "selector", ("expected_size", "seed"))
    draws = pd.concat(
        run.table("draws").assign(picture=picture, selector=selector)
        for run, picture, selector in zip(runs, *labels, strict=True)
    )
    measures = [measure for measure in MEASURES if measure in draws]
    data = bands(draws, ["picture", "selector"], measures)
    panels = [("psnr", "expected"), ("psnr", "equal"), *((m, "expected") for m in measures[:-1])]
    pictures = data.picture.unique()
    figure, axes = style.panels(min(len(pictures), _ROWS), len(panels), size=(2.7, 2.4))
    for row, name in zip(axes, pictures, strict=False):
        for panel, (measure, sizing) in zip(row, panels, strict=True):
            plot_bands(panel, data[data.picture == name], measure, sizing)
        row[0].set_title(style.plain(name), loc="left")
    style.shared_legend(figure, columns=5)
    note = "Means over the draws, with 95% intervals."
    if len(pictures) > _ROWS:
        note += f" The first {_ROWS} of {len(pictures)} pictures; the data file has them all."
    return Drawing(figure, data, note=note)
