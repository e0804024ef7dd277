"""Figures 1.10 and 4.8 to 4.11: transport syntheses beside their exemplars."""

import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, beats, figure, style
from dppexp.figures.wording import listed, substitution

_FULL, _UNIFORM, _DPP = "Uniform, 1000", "Uniform, 100", "DPP, 100"
_SIZES = ["DPP, 50", _DPP, "DPP, 200"]
_NOISE = "D varies as much between fits of one model as between these models."


def method(run: TrackedRun) -> str:
    """How the run's model chooses its patches, and how many."""
    kind = "Uniform" if run["model"] == "transport_uniform" else "DPP"
    return f"{kind}, {run['model.patches']}"


def _scores(runs: Runs) -> pd.DataFrame:
    rows = [{"texture": r.notes["picture"], "method": method(r), **r.scalars} for r in runs]
    return pd.DataFrame(rows)


def _medians(runs: Runs, methods: list[str]) -> pd.DataFrame:
    """The median D over the fits: a row a texture, a column a method, NaN where not run."""
    table = _scores(runs).pivot_table("distance", "texture", "method", "median", sort=False)
    return table.reindex(columns=methods)


def _decided(runs: Runs, medians: pd.DataFrame) -> bool:
    return bool(medians.notna().all(axis=None)) and len(runs[0].image("exemplar")) >= 128


def _plate(runs: Runs, medians: pd.DataFrame, claims: list[Claim], fits: int) -> Drawing:
    """Exemplars on the left, at the same magnification as their syntheses."""
    shown = {(run.notes["picture"], method(run)): run for run in reversed(runs)}
    height, width = runs[0].image("synthesis").shape[:2]
    widths = np.array([runs[0].image("exemplar").shape[1], *[width] * medians.shape[1]])
    inches = min(2.5 / height, 10.5 / widths.sum())
    size = (inches * widths.mean() + 0.1, inches * height + 0.3)
    picture, axes = style.panels(len(medians), len(widths), size=size, width_ratios=widths)
    for row, (texture, distances) in zip(axes, medians.iterrows(), strict=True):
        first = next(run for run in runs if run.notes["picture"] == texture)
        style.show_image(row[0], first.image("exemplar"), style.plain(texture))
        for panel, (name, distance) in zip(row[1:], distances.items(), strict=True):
            if run := shown.get((texture, name)):
                style.show_image(panel, run.image("synthesis"), f"{name} (D = {distance:.4f})")
            else:
                panel.axis("off")
    note = (
        f"{substitution(Runs(r for r in runs if r.notes['picture'] in medians.index))} Titles give "
        "the number of target patches and D, the sliced Wasserstein distance between the patches "
        "of synthesis and exemplar"
        + (f", as a median over {fits} fits; the first is shown." if fits > 1 else ".")
    )
    return Drawing(picture, medians.stack().rename("distance").reset_index(), claims, note)


def _selection_claims(fits: Runs) -> list[Claim]:
    medians = _medians(fits, [_FULL, _UNIFORM, _DPP])
    decided, scores = _decided(fits, medians), _scores(fits)
    energy = scores.gradient_energy / scores.groupby("texture").gradient_energy.transform("mean")
    dpp, uniform = energy[scores.method == _DPP], energy[scores.method == _UNIFORM]
    p = beats(dpp, uniform) if len(dpp) and len(uniform) else np.nan
    return [
        Claim.judge(
            "Going from 1000 uniform patches to 100 loses quality",
            (medians[_FULL] < medians[_UNIFORM]).all(),
            expected="D(uniform 100)/D(uniform 1000) > 1",
            measured=listed(medians[_UNIFORM] / medians[_FULL]),
            cause=_NOISE,
            decided=decided,
        ),
        Claim.judge(
            "DPP patches have sharper edges than uniform ones",
            p < 0.01,
            expected="more gradient energy, p < 0.01",
            measured=f"{dpp.mean() / uniform.mean():.2f} times as much; p = {p:.1g}",
            decided=decided and (p < 0.01 or len(dpp) >= 12),
        ),
        Claim.judge(
            "100 DPP patches do as well as 100 uniform ones on at least half the textures",
            (medians[_DPP] <= medians[_UNIFORM]).mean() >= 0.5,
            expected="D(DPP 100)/D(uniform 100) ≤ 1",
            measured=listed(medians[_DPP] / medians[_UNIFORM]),
            cause=_NOISE,
            decided=decided,
        ),
    ]


@figure(
    "launay-1.10", "Two structured textures, from 1000 uniform, 100 uniform and 100 DPP patches."
)
def preview(fits: Runs) -> Drawing:
    medians = _medians(fits, [_FULL, _UNIFORM, _DPP])[-2:]
    return _plate(fits, medians, _selection_claims(fits), len(fits.values("index")))


@figure("launay-4.8", "Syntheses from 1000 uniform, 100 uniform and 100 DPP patches.")
def uniform_against_dpp(fits: Runs) -> Drawing:
    medians = _medians(fits, [_FULL, _UNIFORM, _DPP])
    return _plate(fits, medians, _selection_claims(fits), len(fits.values("index")))


@figure("launay-4.9", "Syntheses against the expected number of patches that the DPP chooses.")
def expected_sizes(fits: Runs) -> Drawing:
    medians, count = _medians(fits, _SIZES), len(fits.values("index"))
    few, some, many = medians.median()
    claim = Claim.judge(
        "Quality rises with the number of patches, less from 100 to 200 than from 50 to 100",
        few - some > some - many > 0,
        expected="the median D falls, and by less each time",
        measured=f"{few:.4f}, {some:.4f}, {many:.4f}",
        cause=_NOISE,
        decided=_decided(fits, medians) and count >= 3,
    )
    return _plate(fits, medians, [claim], count)


def _enlargements(runs: Runs, large_patterns_last: bool) -> Drawing:
    medians = _medians(runs, [_FULL, _DPP])
    ratios, decided = medians[_DPP] / medians[_FULL], _decided(runs, medians)
    claims = [
        Claim.judge(
            "100 DPP patches keep the quality of 1000 uniform ones on most textures",
            (ratios <= 1.5).mean() > 0.5,
            expected="D(DPP 100)/D(uniform 1000) ≤ 1.5",
            measured=listed(ratios),
            decided=decided,
        )
    ]
    if large_patterns_last:
        claims.append(
            Claim.judge(
                "The loss is greatest on the textures with large patterns",
                ratios[2:].min() > ratios[:2].max(),
                expected="that ratio is highest in rows 3 and 4",
                measured=listed(ratios),
                cause="D compares small patches, and does not see the layout of the bricks.",
                decided=decided and len(ratios) == 4,
            )
        )
    return _plate(runs, medians, claims, len(runs[0].table("fits")))


@figure("launay-4.10", "Syntheses of 720 × 512 pixels from 1000 uniform and 100 DPP patches.")
def enlargements(large: Runs) -> Drawing:
    return _enlargements(large, large_patterns_last=True)


@figure("launay-4.11", "More syntheses of 720 × 512 pixels from 1000 uniform and 100 DPP patches.")
def more_enlargements(more: Runs) -> Drawing:
    return _enlargements(more, large_patterns_last=False)
