"""Drawing a run's table `first`: log₂ S₁ against the scale, and the lines that theory gives."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from dppexp.figures import style

_LINES = {
    "fine_limit": ("fine-scale limit", ":"),
    "coarse_limit": ("coarse-scale limit", "--"),
    "gaussian": ("Gaussian approximation", "-."),
}


def draw_moments(
    axes: Axes, curve: pd.DataFrame, label: str, colour: str, marker: str = "o"
) -> None:
    """The measured moments, with bars of two standard errors."""
    curve = curve[curve.moment > 0]
    errors = 2 * curve.standard_error / curve.moment / np.log(2)
    axes.errorbar(
        curve.j, np.log2(curve.moment), errors, color=colour, marker=marker, ms=4, label=label
    )
    axes.set(xlabel="scale $j$", ylabel="$\\log_2 S_1(j)$", xticks=curve.j)


def draw_limits(axes: Axes, curve: pd.DataFrame, colour: str) -> None:
    """The two asymptotes. Where b(0) is 0 or infinite, the Gaussian approximation stands in."""
    coarse = "coarse_limit" if curve.coarse_limit.notna().all() else "gaussian"
    ceiling = curve.fine_limit.iloc[0]
    if ceiling <= 0:
        return
    # Each line runs one scale past their crossing.
    shown = {
        "fine_limit": curve[~(curve[coarse] < ceiling / 2)],
        coarse: curve[curve[coarse] < 2 * ceiling],
    }
    if curve[coarse].isna().all():
        shown = {"fine_limit": curve[curve.moment > ceiling / 3]}
    for name, part in shown.items():
        label, dashes = _LINES[name]
        axes.plot(part.j, np.log2(part[name]), dashes, color=colour, linewidth=0.9, zorder=1)
        if label not in axes.get_legend_handles_labels()[1]:
            axes.plot([], [], dashes, color=style.BLACK, linewidth=0.9, label=label)
