"""Sheets of syntheses beside their exemplars, which most figures of this group are."""

from collections.abc import Callable, Sequence
from textwrap import fill

import pandas as pd
from matplotlib.axes import Axes

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, style
from dppexp.figures.wording import substitution

#: One exemplar's runs, by the title of their column.
Row = dict[str, TrackedRun]

ALPHA, PS, RF, DEEP = "ALPHA", "PS", "RF", "Deep Gram"
_FAMILIES = {"portilla_simoncelli": PS, "random_filters": RF, "deep_gram": DEEP}
_SUBSCRIPTS = {"alpha_s": "S", "alpha_i": "I", "alpha_l": "L", "alpha_c": "C"}
_SCORES = ("distance", "noise_distance", "copied", "self_copied", "overlap")
LEGEND = (
    "D: relative error of the second-order scattering moments. M: share of 32² patches that "
    "correlate above 0.9 with one of the observation."
)


def family(run: TrackedRun) -> str:
    """ALPHA, or the baseline."""
    return _FAMILIES.get(run["model"], ALPHA)


def model_name(run: TrackedRun) -> str:
    """The model as a panel's title. A deep model is named by the network that really ran."""
    if run["model"] == "alpha_c_reduced":
        return r"reduced ALPHA$_\mathrm{C}$"
    if subscript := _SUBSCRIPTS.get(run["model"]):
        return rf"ALPHA$_\mathrm{{{subscript}}}$"
    if family(run) == DEEP and not run.unavailable:
        return style.plain(run.notes["model"])
    return _FAMILIES.get(run["model"], run["model"])


def picture_name(run: TrackedRun) -> str:
    return f"{run['dataset']}, grey" if run.params.get("dataset.grey") else run["dataset"]


def by_picture(runs: Runs, column: Callable[[TrackedRun], str] = model_name) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for run in runs:
        rows.setdefault(picture_name(run), {})[column(run)] = run
    return rows


def sheet(
    runs: Runs,
    claims: Sequence[Claim],
    title: Callable[[TrackedRun], str] = model_name,
    *,
    zoom: int = 1,
    note: str = "",
) -> Drawing:
    """One row a picture: the observation, then each synthesis above its scores."""
    rows = by_picture(runs, title)
    figure, axes = style.panels(len(rows), 1 + max(map(len, rows.values())), size=(1.95, 2.2))
    above: list[str] = []
    for line, (name, row) in zip(axes, rows.items(), strict=True):
        headings = ["Observation", *row]
        titles, above = [""] * len(headings) if headings == above else headings, headings
        shown = next((run for run in row.values() if not run.unavailable), runs[0])
        show(line[0], shown, "exemplar", titles[0], zoom)
        line[0].set_ylabel(style.plain(name))
        for panel, heading, run in zip(line[1:], titles[1:], row.values(), strict=False):
            show(panel, run, "synthesis", heading, zoom)
            caption_scores(panel, run)
        for panel in line[1 + len(row) :]:
            panel.axis("off")
    return Drawing(figure, scores(runs), claims, f"{note} {LEGEND} {settings(runs)}".strip())


def show(axes: Axes, run: TrackedRun, image: str, title: str, zoom: int = 1) -> None:
    """The central 1/`zoom` of one of a run's images, or else what it lacks."""
    if run.unavailable:
        axes.set(xticks=[], yticks=[], title=title, aspect="equal")
        axes.spines[:].set(visible=True, linewidth=0.6)
        message = style.plain(fill(run.unavailable, 22))
        axes.text(0.5, 0.5, message, ha="center", va="center", size="small")
        return
    pixels = run.image(image)
    top, left = ((length - length // zoom) // 2 for length in pixels.shape[:2])
    centre = pixels[top : pixels.shape[0] - top, left : pixels.shape[1] - left]
    style.show_image(axes, centre, title, interpolation="none")


def caption_scores(axes: Axes, run: TrackedRun) -> None:
    if not run.unavailable:
        axes.set_xlabel(f"D = {run['distance']:.3f}, M = {run['copied']:.2f}", size="small")


def scores(runs: Runs, names: Sequence[str] = _SCORES) -> pd.DataFrame:
    """One row a synthesis."""
    return pd.DataFrame(
        {
            "picture": picture_name(run),
            "model": run["model"] if run.unavailable else run.notes["model"],
            "wavelet": run.params.get("model.wavelet", ""),
            **{
                name: float("nan") if run.unavailable else run.scalars.get(name, float("nan"))
                for name in ("scales", "statistics", "iterations", *names)
            },
        }
        for run in runs
    )


def settings(runs: Runs) -> str:
    """What a reader must know of the pictures and of the effort spent."""
    made = runs.measured()
    if not made:
        return ""
    steps = " or ".join(str(count) for count in sorted(made.values("model.iterations")))
    text = f"{substitution(made)} {side(made)}² pixels, {steps} iterations."
    for run in made.where(model="random_filters")[:1]:
        text += f" RF has {run['model.filters']} filters of each size."
    if any(run.image("exemplar").ndim == 3 for run in made.where(model="portilla_simoncelli")):
        text += " PS makes the principal components of colours separately."
    return text


def side(runs: Sequence[TrackedRun]) -> int:
    """The side of the smallest picture."""
    return min(len(run.image("exemplar")) for run in runs)
