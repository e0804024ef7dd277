"""What the timing figures share: their table of times, their names, and one curve a sampler."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from dppexp.figures import Runs, style

KERNELS = {
    "random": "(a) Random",
    "ginibre": "(b) Ginibre-like",
    "patch": "(c) Patch",
    "projection": "(d) Projection",
}
SAMPLERS = {
    "launay_spectral": "Spectral (Algorithm 1)",
    "spectral": "Spectral, tuned",
    "launay_sequential": "Sequential (Algorithm 2)",
    "sequential": "Sequential, tuned",
    "launay_thinning": "Thinning (Algorithm 3)",
    "thinning": "Thinning, tuned",
}
AXES = {
    "size": "Size of the ground set, $N$",
    "expected_size": "Expected size, $E|Y|$",
    "largest": r"Largest eigenvalue, $\lambda_{\max}$",
}
#: Below this size the interpreter, not the algorithm, decides a race.
SMALLEST_JUDGED = 1000
SLOW_EIGENDECOMPOSITION = (
    "An eigendecomposition takes as long here as about 20 Cholesky factorisations, where the "
    "thesis counts 4, which favours the samplers that need none."
)
INTERPOLATED = "Where it has no marker, the spectral sampler's time is taken from its neighbours."


def timings(*experiments: Runs) -> pd.DataFrame:
    """One row a run. A run that was stopped has no seconds."""
    return pd.DataFrame(
        {
            **{key: run.params.get(key) for key in ("case", "kernel", "sampler", "size")},
            "expected_size": run.params.get("expected_size"),
            "largest": run.params.get("kernel.largest"),
            "seconds": run.scalars.get("first_sample_seconds", np.nan),
            "repetitions": run.scalars.get("repetitions", 0),
        }
        for runs in experiments
        for run in runs
    ).dropna(axis="columns", how="all")


def timing_note(runs: Runs) -> str:
    most = max(run["repetitions"] for run in runs.measured())
    machine = runs.measured()[0].notes["machine"]
    return (
        "Time to a first sample from the dense K, set-up included, with no check of the input: "
        f"the median of up to {most:g} repetitions, or a single one where it takes over "
        f"{runs[0]['budget']:g} s. Claims are judged on the thesis's algorithms. {machine}."
    )


def ratio(data: pd.DataFrame, x: str, slower: str, faster: str) -> pd.Series:
    """The times of one sampler over another's, by `x`; the second is interpolated if need be."""
    times = data.pivot_table("seconds", x, "sampler").reindex(columns=[slower, faster])
    if pd.api.types.is_numeric_dtype(times.index):
        times[faster] = times[faster].astype(float).interpolate("index", limit_direction="both")
    return (times[slower] / times[faster]).dropna()


def draw_curves(
    axes: Axes,
    data: pd.DataFrame,
    x: str,
    y: str = "seconds",
    names: Mapping[str, str] = SAMPLERS,
    colours: Mapping[str, str] | None = None,
) -> None:
    """`y` on a log scale against `x`. A stopped run is a cross along the top of the panel."""
    colours = colours or style.palette(data.sampler)
    present = list(dict.fromkeys(data.sampler))
    ordered = [name for name in names if name in present] + [n for n in present if n not in names]
    for sampler in ordered:
        rows = data[data.sampler == sampler].sort_values(x)
        look = "o--" if sampler in ("spectral", "sequential", "thinning") else "s-"
        label = style.plain(names.get(sampler, sampler))
        axes.plot(rows[x], rows[y], look, color=colours[sampler], markersize=4, label=label)
    axes.set(yscale="log", xlabel=AXES.get(x, style.plain(x)))
    if data[x].min() > 0 and x in ("size", "expected_size"):
        axes.set_xscale("log")
        ticks = sorted(set(data[x]))
        if len(ticks) <= 6:
            axes.set_xticks(ticks, [f"{tick:.10g}" for tick in ticks])
            axes.xaxis.set_minor_locator(NullLocator())
    _mark_stopped(axes, data[data.repetitions == 0], x, colours)


def _mark_stopped(axes: Axes, stopped: pd.DataFrame, x: str, colours: Mapping[str, str]) -> None:
    if stopped.empty:
        return
    heights = 1.0 + 0.06 * stopped.groupby(x).cumcount()
    axes.scatter(
        stopped[x],
        heights,
        c=[colours[sampler] for sampler in stopped.sampler],
        marker="X",
        transform=axes.get_xaxis_transform(),
        clip_on=False,
    )
    axes.scatter([], [], color=style.BLACK, marker="X", label="Stopped at the time limit")
