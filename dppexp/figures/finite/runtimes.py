"""Figures 1.4, 1.5 and 2.1 to 2.3: running times against the sizes of the set and the sample."""

import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.finite.curves import (
    INTERPOLATED,
    KERNELS,
    SLOW_EIGENDECOMPOSITION,
    SMALLEST_JUDGED,
    draw_curves,
    ratio,
    timing_note,
    timings,
)
from dppexp.figures.wording import listed

_CASES = {"proportional": "$E|Y| = 0.04\\,N$", "constant": "$E|Y| = 20$"}
_SECONDS = "Time to a first sample (s)"


@figure("launay-1.4", "Preview of figure 2.1: running times of the three samplers.")
@figure("launay-2.1", "Running times of the three samplers against N, on the patch kernel.")
def three_samplers(runtime: Runs, sequential: Runs) -> Drawing:
    data = timings(runtime, sequential).query("case == 'constant' and kernel == 'patch'")
    picture, axes = style.panels(size=(6, 4.2))
    draw_curves(axes[0, 0], data, "size")
    axes[0, 0].set(ylabel=_SECONDS, title=f"Patch kernel, {_CASES['constant']}")
    style.shared_legend(picture, columns=3)
    largest = data[data["size"] == data["size"].max()]
    ratios = pd.Series(
        {
            other: ratio(largest, "size", "launay_sequential", f"launay_{other}").max()
            for other in ("spectral", "thinning")
        }
    )
    claim = Claim.judge(
        "At the largest N, the sequential sampler takes over 3 times as long as either other",
        (ratios > 3).all(),
        expected="both ratios > 3",
        measured=f"at N = {data['size'].max()}, its time over that of {listed(ratios)}",
        cause=SLOW_EIGENDECOMPOSITION,
        decided=_is_judged(largest, ratios),
    )
    return Drawing(picture, data, [claim], timing_note(runtime))


@figure("launay-2.2", "Running times of the spectral and thinning samplers against N.")
def against_size(runtime: Runs) -> Drawing:
    data = timings(runtime).query("case != 'extra'")
    kernels = runtime.values("kernel")
    picture, axes = style.panels(2, len(kernels), size=(3, 2.7), sharey=True)
    for row, (case, text) in zip(axes, _CASES.items(), strict=True):
        for panel, kernel in zip(row, kernels, strict=True):
            draw_curves(panel, data[(data.case == case) & (data.kernel == kernel)], "size")
            panel.set_title(f"{KERNELS.get(kernel, kernel)}, {text}")
        row[0].set_ylabel(_SECONDS)
    style.shared_legend(picture)
    return Drawing(picture, data, _size_claims(data), timing_note(runtime))


@figure("launay-2.3", "Running times of the spectral and thinning samplers against E|Y|.")
def against_expected_size(runtime: Runs) -> Drawing:
    data = _at_the_largest_size(timings(runtime))
    kernels = runtime.values("kernel")
    picture, axes = style.panels((len(kernels) + 1) // 2, 2, size=(4.2, 2.9), sharey=True)
    for panel, kernel in zip(axes.flat, kernels, strict=False):
        draw_curves(panel, data[data.kernel == kernel], "expected_size")
        panel.set_title(f"{KERNELS.get(kernel, kernel)}, $N = {data['size'].max()}$")
    for panel in axes[:, 0]:
        panel.set_ylabel(_SECONDS)
    style.shared_legend(picture)
    return Drawing(picture, data, _crossover_claims(data), f"{timing_note(runtime)} {INTERPOLATED}")


@figure("launay-1.5", "Preview of figures 2.2 and 2.3, on the patch kernel.")
def patch_preview(runtime: Runs) -> Drawing:
    data = timings(runtime.where(kernel="patch"))
    largest = _at_the_largest_size(data)
    picture, axes = style.panels(1, 3, size=(3.4, 3.1), sharey=True)
    for panel, (case, text) in zip(axes[0], _CASES.items(), strict=False):
        draw_curves(panel, data[data.case == case], "size")
        panel.set_title(text)
    draw_curves(axes[0, 2], largest, "expected_size")
    axes[0, 2].set_title(f"$N = {data['size'].max()}$")
    axes[0, 0].set_ylabel(_SECONDS)
    style.shared_legend(picture)
    claims = [*_size_claims(data), *_crossover_claims(largest)]
    return Drawing(picture, data, claims, f"{timing_note(runtime)} {INTERPOLATED}")


def _at_the_largest_size(data: pd.DataFrame) -> pd.DataFrame:
    largest = data[data["size"] == data["size"].max()]
    return largest.drop_duplicates(["kernel", "sampler", "expected_size"])


def _is_judged(data: pd.DataFrame, ratios: pd.Series) -> bool:
    return bool(data["size"].max() >= SMALLEST_JUDGED and len(ratios) and ratios.notna().all())


def _size_claims(data: pd.DataFrame) -> list[Claim]:
    largest = data[data["size"] == data["size"].max()]
    top, bottom = (
        ratio(largest[largest.case == case], "kernel", "launay_thinning", "launay_spectral")
        for case in _CASES
    )
    general, projection = bottom.drop("projection", errors="ignore"), bottom.filter(["projection"])
    statements = [
        ("With E|Y| = 0.04 N, spectral is faster", top, "> 1", top > 1),
        ("With E|Y| = 20, thinning keeps up on general kernels", general, "≤ 1.1", general <= 1.1),
        ("With E|Y| = 20, spectral is faster on a projection", projection, "> 1", projection > 1),
    ]
    return [
        Claim.judge(
            text,
            holds.all(),
            expected=f"thinning / spectral {bound} at the largest N",
            measured=f"at N = {data['size'].max()}: {listed(ratios)}",
            cause=SLOW_EIGENDECOMPOSITION if bound == "> 1" else "",
            decided=_is_judged(largest, ratios),
        )
        for text, ratios, bound, holds in statements
        if len(ratios) or ratios is top
    ]


def _crossover(ratios: pd.Series) -> float:
    """The expected size at which thinning stops winning: 0 if it never wins, ∞ if always."""
    losing = np.flatnonzero(ratios >= 1)
    if not len(losing) or losing[0] == 0:
        return 0 if len(losing) else np.inf
    pair = ratios.iloc[losing[0] - 1 : losing[0] + 1]
    return float(np.exp(np.interp(0, np.log(pair), np.log(pair.index))))


def _crossover_claims(data: pd.DataFrame) -> list[Claim]:
    claims = []
    for kernel, rows in data.groupby("kernel", sort=False):
        ratios = ratio(rows, "expected_size", "launay_thinning", "launay_spectral")
        if ratios.empty:
            continue
        crossover = _crossover(ratios)
        by_size = listed({f"at {size:g}:": value for size, value in ratios.items()})
        measured = f"thinning / spectral {by_size}"
        if 0 < crossover < np.inf:
            measured = f"crossover at {crossover:.0f}; {measured}"
        if kernel == "projection":
            statements = [("thinning never wins", "every ratio > 1", (ratios > 1).all())]
        else:
            shrinks = ratios.iloc[0] < min(1, ratios.iloc[-1])
            text = "thinning wins for small samples, and loses ground as they grow"
            statements = [(text, "a ratio below 1 that rises", shrinks)]
        if kernel == "random":
            near = 12.5 <= crossover <= 50
            statements.append(("thinning wins up to about E|Y| = 25", "12.5 to 50", near))
        claims += [
            Claim.judge(
                f"On the {kernel} kernel, {text}",
                holds,
                expected=expected,
                measured=measured,
                cause=SLOW_EIGENDECOMPOSITION if crossover else "",
                decided=_is_judged(rows, ratios),
            )
            for text, expected, holds in statements
        ]
    return claims
