"""Figure 4.4: reconstruction errors against the number of patches."""

from collections.abc import Iterator
from functools import partial

import pandas as pd
from matplotlib.ticker import LogLocator

from dppexp.figures import Claim, Drawing, Runs, beats, figure, style
from dppexp.figures.patches.curves import (
    DARK_PATCHES,
    SELECTORS,
    averaged_over_sizes,
    bands,
    plot_bands,
)
from dppexp.figures.wording import listed, substitution

_SMALLEST = "The average is ruled by the smallest samples, where another selector does better."
_PANELS = [
    ("mean_error", "expected"),
    ("max_error", "expected"),
    ("psnr", "expected"),
    ("psnr", "equal"),
]


@figure("launay-4.4", "Mean error, maximum error and PSNR against the number of patches.")
def errors(curves: Runs) -> Drawing:
    draws = pd.concat(
        run.table("draws").assign(picture=run.notes["picture"], selector=run["selector"])
        for run in curves
    )
    data = bands(draws, ["picture", "selector"], ["mean_error", "max_error", "psnr"])
    picture, axes = style.panels(data.picture.nunique(), len(_PANELS), size=(3, 2.6))
    claims: list[Claim] = []
    for row, name in zip(axes, data.picture.unique(), strict=True):
        for panel, (measure, sizing) in zip(row, _PANELS, strict=True):
            plot_bands(panel, data[data.picture == name], measure, sizing)
            panel.set_title(style.plain(name))
            if measure != "psnr":
                panel.set_yscale("log")
                panel.minorticks_off()
                panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
                panel.yaxis.set_major_formatter("{x:g}")
        claims += _claims(draws[draws.picture == name], name)
    style.shared_legend(picture, columns=5)
    note = (
        f"{substitution(curves)} Means of {curves[0]['draws']} draws with 95% intervals. In the "
        "last column, every DPP is conditioned on its size. Kernels of rank 147 stop at 100."
    )
    return Drawing(picture, data, claims, note)


def _claims(draws: pd.DataFrame, picture: str) -> Iterator[Claim]:
    if not set(SELECTORS) <= set(draws.selector):
        reason = "a selector was not run"
        yield Claim.not_run(f"{picture}: the selectors' ranking", expected="", reason=reason)
        return
    average = partial(averaged_over_sizes, draws)
    count = draws.draw.nunique()

    for selector, measure, sizing in [
        ("intensity", "max_error", "expected"),
        ("pca", "max_error", "expected"),
        ("quality_diversity", "max_error", "expected"),
        ("intensity", "psnr", "expected"),
        ("intensity", "psnr", "equal"),
    ]:
        values = average(measure, [selector, "uniform"], sizing)
        sign, what = (1, "a higher PSNR") if measure == "psnr" else (-1, "a lower maximum error")
        p = beats(sign * values[selector], sign * values["uniform"])
        yield Claim.judge(
            f"{picture}: {SELECTORS[selector]} has {what} than uniform, at {sizing} size",
            p < 0.01,
            expected="p < 0.01",
            measured=f"{listed(values.mean(), '.3g', SELECTORS)}; p = {p:.1g}",
            decided=p < 0.01 or count >= 30,
        )

    worst, mean = (average(name, list(SELECTORS)).mean() for name in ("max_error", "mean_error"))
    judge = partial(Claim.judge, decided=count >= 10)
    yield judge(
        f"{picture}: PCA has the lowest maximum error",
        worst.idxmin() == "pca",
        expected="lowest of five",
        measured=listed(worst, ".3g", SELECTORS),
        cause=_SMALLEST,
    )
    yield judge(
        f"{picture}: Intensity has nearly the lowest mean error",
        mean["intensity"] <= 1.1 * mean.min(),
        expected="within 10% of the best",
        measured=listed(mean, ".3g", SELECTORS),
        cause=_SMALLEST,
    )
    ratios = [error["optimized"] / error["uniform"] for error in (mean, worst)]
    yield judge(
        f"{picture}: the optimised projection has errors like uniform's",
        all(abs(ratio - 1) <= 0.25 for ratio in ratios),
        expected="both ratios within 25% of 1",
        measured="mean {:.2f}, maximum {:.2f}".format(*ratios),
        cause=DARK_PATCHES,
    )
