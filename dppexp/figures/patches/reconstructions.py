"""Figures 1.9, 4.2 and 4.3: reconstructions above the patches that they are made of."""

import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, beats, figure, style
from dppexp.figures.patches.curves import DARK_PATCHES, SELECTORS
from dppexp.figures.wording import listed, substitution

_CLAIM_SIZE = 25


def _picture(curves: Runs, place: int) -> Runs:
    """The runs on the first or second picture; on the only one if an override left one."""
    pictures = list(dict.fromkeys(run.notes["picture"] for run in curves))
    name = pictures[min(place, len(pictures) - 1)]
    return Runs(run for run in curves if run.notes["picture"] == name)


def _plate(runs: Runs, sizes: list[int]) -> Drawing:
    draws = runs.table("draws", "selector").query("sizing == 'expected'")
    sizes = [n for n in sizes if (draws.n == n).any()]
    data = draws[(draws.draw == 0) & draws.n.isin(sizes)][["selector", "n", "chosen", "psnr"]]
    original = runs[0].image("input")
    heights = [original.shape[0] / original.shape[1], 0.5]
    picture, axes = style.panels(
        2 * len(sizes),
        len(runs) + 1,
        size=(2.1, 1.05 * sum(heights) + 0.2),
        height_ratios=heights * len(sizes),
    )
    for panel in axes.flat:
        panel.axis("off")
    style.show_image(axes[0, 0], original, "Original")
    for column, run in enumerate(runs, start=1):
        for draw in data[data.selector == run["selector"]].itertuples():
            above, below = axes[2 * sizes.index(draw.n) :, column][:2]
            title = SELECTORS.get(draw.selector, draw.selector)
            style.show_image(above, run.image(f"reconstruction_{draw.n:g}"), title)
            style.show_image(below, run.image(f"patches_{draw.n:g}"), interpolation="nearest")
            caption = f"n = {draw.n:g}: {draw.chosen} patches, {draw.psnr:.1f} dB"
            below.set_title(caption, fontsize="small")
            below.set_anchor("N")
    note = f"{substitution(runs)} The first draw of each; n is the expected number of patches."
    return Drawing(picture, data, _claims(draws[draws.n == _CLAIM_SIZE]), note)


def _claims(draws: pd.DataFrame) -> list[Claim]:
    statements = [
        ("intensity", "spacing", "are further apart than", ""),
        ("optimized", "spacing", "are further apart than", DARK_PATCHES),
        ("pca", "patch_variance", "have more inner variance than", ""),
        ("quality_diversity", "patch_variance", "have more inner variance than", ""),
    ]
    claims = []
    for selector, measure, relation, cause in statements:
        text = f"At n = {_CLAIM_SIZE}, {SELECTORS[selector]} patches {relation} uniform ones"
        values = draws.pivot(index="draw", columns="selector", values=measure)
        if not {selector, "uniform"} <= set(values):
            claims.append(Claim.not_run(text, expected="p < 0.01", reason="a selector was not run"))
            continue
        p, means = beats(values[selector], values["uniform"]), values[[selector, "uniform"]].mean()
        claims.append(
            Claim.judge(
                text,
                p < 0.01,
                expected="p < 0.01",
                measured=f"{listed(means, '.3g', SELECTORS)}; p = {p:.1g}",
                cause=cause,
                decided=not 0.01 <= p <= 0.99 or len(values) >= 30,
            )
        )
    return claims


@figure("launay-1.9", "A photograph rebuilt from about 25 of its patches, by five selectors.")
def preview(curves: Runs) -> Drawing:
    return _plate(_picture(curves, 0), [25])


@figure("launay-4.2", "A photograph with large flat areas, rebuilt from 5, 25 and 100 patches.")
def flat_photograph(curves: Runs) -> Drawing:
    return _plate(_picture(curves, 0), [5, 25, 100])


@figure("launay-4.3", "A detailed photograph, rebuilt from 5, 25 and 100 patches.")
def detailed_photograph(curves: Runs) -> Drawing:
    return _plate(_picture(curves, 1), [5, 25, 100])
