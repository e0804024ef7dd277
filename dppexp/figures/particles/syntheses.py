"""Syntheses of the test processes, judged by eye and by their spectra."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.particles import panels
from dppexp.figures.particles.panels import COX, TITLES, TURBULENT, counted, first, listed

_TOLERANCE = 0.15


@figure("brochard-1.4", "Observations, syntheses by particle descent, and their spectra.")
def preview(syntheses: Runs, spectra: Runs) -> Drawing:
    processes = ("cox_voronoi", "cox_circles", "turbulent_hard_core", "turbulent_poisson")
    picture, data = _sheet(syntheses, spectra, processes, {"descent": "Synthesis"})
    note = counted(spectra.one().table("spectra"))
    return Drawing(picture, data, [_spectra_match(data, syntheses)], note)


@figure("brochard-5.4", "Three Cox processes: observation, syntheses at two J, and spectra.")
def cox(syntheses: Runs, spectra: Runs) -> Drawing:
    scales = first(syntheses, COX[0], "reconstruction")["model.scales"]
    rows = {
        "reconstruction": f"One more scale, J = {scales}",
        "descent": f"Synthesis, J = {scales - 1}",
    }
    picture, data = _sheet(syntheses, spectra, COX, rows)
    copies = spectra.one().table("copies").query("process in @COX")
    scores = copies.groupby(["family", "process"], sort=False).score.median()
    low, band = _errors(data, "descent", 1, 3), _errors(data, "descent", 4, 64)
    claims = [
        Claim.judge(
            "With J = log₂N − 2, the model copies the observation up to a shift",
            (scores["reconstruction"] > 0.8).all(),
            expected="median copy score > 0.8",
            measured=listed(scores["reconstruction"]),
            cause="The descent ends in a local minimum that is not the observation.",
            decided=_full_size(syntheses),
        ),
        Claim.judge(
            "With J = log₂N − 3, it does not",
            (copies.query("family == 'descent'").score < 0.5).all(),
            expected="every copy score < 0.5",
            measured=f"medians: {listed(scores['descent'])} "
            f"(independent samples: {listed(scores['original'])})",
            decided=_full_size(syntheses),
        ),
        _spectra_match(data, syntheses),
        Claim.judge(
            "The spectra's error is larger at k = 1 to 3",
            (low > band).all(),
            expected="above the error at k = 4 to 64",
            measured=listed(low, ".3f"),
            decided=_full_size(syntheses),
        ),
    ]
    return Drawing(picture, data, claims, f"{counted(spectra.one().table('spectra'))} No jitter.")


@figure("brochard-5.5", "Three turbulent processes: observation, synthesis and spectra.")
def turbulent(syntheses: Runs, spectra: Runs) -> Drawing:
    picture, data = _sheet(syntheses, spectra, TURBULENT, {"descent": "Synthesis"}, fine=True)
    cluster = syntheses.where(process="turbulent_cluster")
    coarse, fine = (_errors(data, case, 4, 80)["turbulent_cluster"] for case in ("descent", "fine"))
    seconds = cluster.frame().groupby("case").processor_seconds.median()
    claims = [
        _spectra_match(data, syntheses),
        Claim.judge(
            "For the clusters, N = 256 matches the spectrum up to k = 80, and better than N = 128",
            fine < min(coarse, _TOLERANCE),
            expected=f"median |log₁₀ ratio| on k = 4 to 80 below {_TOLERANCE} and below N = 128's",
            measured=f"{fine:.3f} against {coarse:.3f}",
            decided=_full_size(syntheses),
        ),
        Claim.judge(
            "A synthesis of the clusters takes no longer than the thesis's on four GPUs",
            seconds["descent"] < 60 and seconds["fine"] < 300,
            expected="1 to 2 min at N = 128, 5 to 10 min at N = 256",
            measured=f"{seconds['descent']:.0f} s and {seconds['fine']:.0f} s of processor time",
            decided=_full_size(syntheses),
        ),
    ]
    finer = cluster.where(case="fine")
    note = (
        f"{counted(spectra.one().table('spectra'))} Final jitter of ±{finer[0]['model.jitter']} "
        f"pixel. The clusters are shown at N = {finer[0]['model.resolution']} ({len(finer)} made)."
    )
    return Drawing(picture, data, claims, note)


def _sheet(
    syntheses: Runs,
    spectra: Runs,
    processes: Sequence[str],
    rows: dict[str, str],
    fine: bool = False,
) -> tuple[Figure, pd.DataFrame]:
    """A column for each process: observation, a synthesis for each of `rows`, and spectra."""
    table = spectra.one().table("spectra")
    table = table[table.process.isin(processes) & (table.family != "reconstruction")]
    data = panels.mean_curves(table, "k", "b")
    picture, axes = style.panels(len(rows) + 2, len(processes), size=(3.1, 2.95))
    for column, process in zip(axes.T, processes, strict=True):
        cases = ["fine"] if fine and syntheses.where(process=process, case="fine") else rows
        panels.show_column(column, [first(syntheses, process, c) for c in cases], TITLES[process])
        panels.draw_curves(column[-1], data[data.process == process], "k")
        column[-1].set(xlabel="Frequency k, cycles per side", yscale="log", xlim=(0, data.k.max()))
    panels.label_rows(axes[:, 0], ["Observation", *rows.values(), "Spectrum over intensity"])
    style.shared_legend(picture)
    return picture, data


def _errors(means: pd.DataFrame, family: str, lowest: int, highest: int) -> pd.Series:
    """For each process, the median over a band of |log₁₀(model's spectrum / process's)|."""
    band = means[means.k.between(lowest, highest)].set_index(["family", "process", "k"])["mean"]
    ratios = (band[family] / band["original"]).dropna()
    return np.log10(ratios).abs().groupby("process", sort=False).median()


def _spectra_match(means: pd.DataFrame, syntheses: Runs) -> Claim:
    errors = _errors(means, "descent", 4, 64)
    return Claim.judge(
        "The syntheses have the process's spectrum for k = 4 to 64",
        (errors < _TOLERANCE).all(),
        expected=f"median |log₁₀ ratio| < {_TOLERANCE}",
        measured=listed(errors, ".3f"),
        decided=_full_size(syntheses),
    )


def _full_size(syntheses: Runs) -> bool:
    return syntheses[0]["model.resolution"] >= 128 and syntheses[0]["model.iterations"] >= 100
