"""Errors against the number of patches: what the figures of `patches` and `texto` share."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import stats

from dppexp.figures import style

SELECTORS = {
    "uniform": "Uniform",
    "intensity": "Intensity",
    "pca": "PCA",
    "quality_diversity": "Quality-diversity",
    "optimized": "Optimised projection",
}
MEASURES = {
    "mean_error": "Mean error $E_1$",
    "max_error": "Maximum error $E_2$",
    "transport_error": "Transport error $E_3$",
    "psnr": "PSNR (dB)",
}
DARK_PATCHES = "The optimised projection spends much of its sample on nearly black patches."
_MARKERS = "osD^vP*X"


def bands(draws: pd.DataFrame, keys: Sequence[str], measures: Sequence[str]) -> pd.DataFrame:
    """Each measure's mean over the draws, and Student's 95% interval for it."""
    keys = [*keys, "sizing", "n"]
    long = draws.melt(keys, list(measures), var_name="measure")
    with np.errstate(invalid="ignore"):  # an exact reconstruction has infinite PSNR
        summary = long.groupby([*keys, "measure"], sort=False).value.agg(["mean", "sem", "count"])
    margin = (summary["sem"] * stats.t.ppf(0.975, summary["count"] - 1)).fillna(0)
    summary = summary.assign(low=summary["mean"] - margin, high=summary["mean"] + margin)
    return summary.drop(columns="sem").reset_index()


def plot_bands(
    axes: Axes, data: pd.DataFrame, measure: str, sizing: str = "expected", hue: str = "selector"
) -> None:
    """One curve with its band for each value of `hue`, from the output of `bands`."""
    colours = style.palette(data[hue])
    shown = data[(data.measure == measure) & (data.sizing == sizing)].sort_values("n")
    for index, (name, colour) in enumerate(colours.items()):
        curve = shown[(shown[hue] == name) & np.isfinite(shown["mean"])]
        marker, label = _MARKERS[index % len(_MARKERS)], SELECTORS.get(name, style.plain(name))
        axes.plot(curve.n, curve["mean"], marker=marker, markersize=3.5, color=colour, label=label)
        if len(curve) == 1:
            axes.vlines(curve.n, curve.low, curve.high, color=colour)
        else:
            axes.fill_between(curve.n, curve.low, curve.high, color=colour, alpha=0.2, linewidth=0)
    xlabel = "Expected number of patches" if sizing == "expected" else "Exact number of patches"
    axes.set(xlabel=xlabel, ylabel=MEASURES[measure])
    if np.isinf(shown["mean"]).any():
        axes.text(0.03, 0.95, "not shown: infinite PSNR", transform=axes.transAxes, va="top")


def averaged_over_sizes(
    draws: pd.DataFrame, measure: str, selectors: Sequence[str], sizing: str = "expected"
) -> pd.DataFrame:
    """A column for each selector and a row for each draw: means over the sizes they all have."""
    wide = draws[draws.sizing == sizing].pivot_table(measure, ["draw", "n"], "selector")
    return wide[list(selectors)].dropna().groupby("draw").mean()
