"""Table 2.1: where each sampler spends its time."""

import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.finite.curves import SAMPLERS, SMALLEST_JUDGED, timing_note

_CASES = {"proportional": "E|Y|=0.04N", "constant": "E|Y|=20"}
#: For each sampler and phase: its name in the table, and the thesis's percentages by case.
_PRINTED = {
    "launay_sequential": {
        "inversion": ("Matrix inversion", 74.25, 72.71),
        "cholesky": ("Cholesky update", 22.96, 17.82),
    },
    "launay_spectral": {
        "eigendecomposition": ("Eigendecomposition", 83.34, 94.24),
        "sampling": ("Sampling", 14.77, 4.95),
    },
    "launay_thinning": {
        "dominating": ("Computing q", 10.07, 13.43),
        "sampling": ("Sampling", 89.39, 86.53),
    },
}
_TUNED = {"set-up": ("Set-up", np.nan, np.nan), "draw": ("Sampling", np.nan, np.nan)}
_CAUSES = {
    "launay_thinning": "For small samples, q takes more operations (2N³/3) than the sampling "
    "(about N³/3 + n²N²/4), so the shares turn on each implementation's overheads."
}


@figure("launay-table-2.1", "The share of each step in the samplers' running times.")
def shares(runtime: Runs, sequential: Runs) -> Drawing:
    runs = Runs(run for run in (*runtime, *sequential) if run["case"] in _CASES)
    phases = runs.where(kernel="patch").table("phases", "sampler", "case", "size")
    means = 100 * phases.groupby(["sampler", "phase", "case"]).share.mean()
    rows = []
    for sampler, title in SAMPLERS.items():
        for phase, (step, *printed) in _PRINTED.get(sampler, _TUNED).items():
            row: dict[str, object] = {"Sampler": title, "Step": step}
            for (case, text), value in zip(_CASES.items(), printed, strict=True):
                row[f"Here (%), {text}"] = means.get((sampler, phase, case), np.nan)
                row[f"Thesis (%), {text}"] = value
            rows.append(row)
    data = pd.DataFrame(rows).round(2)
    decided = phases["size"].max() >= SMALLEST_JUDGED
    claims = [_claim(name, data[data.Sampler == SAMPLERS[name]], decided) for name in _PRINTED]
    largest = phases[phases.case == "proportional"].groupby("sampler")["size"].max()
    note = f"Patch kernel; means over N from {phases['size'].min()} to {phases['size'].max()}"
    if largest.min() < largest.max():
        note += f" (to {largest.min()} for the sequential samplers with E|Y| = 0.04 N)"
    return Drawing(style.table(data), data, claims, f"{note}. {timing_note(runtime)}")


def _claim(sampler: str, rows: pd.DataFrame, decided: bool) -> Claim:
    here, printed = (rows.filter(like=source).to_numpy() for source in ("Here", "Thesis"))

    def text(values: np.ndarray) -> str:
        pairs = zip(rows.Step, values, strict=True)
        return "; ".join(
            f"{step} {first:.0f}% and {second:.0f}%" for step, (first, second) in pairs
        )

    return Claim.judge(
        f"{SAMPLERS[sampler]}: each step's share is within 15 points, with the same dominant step",
        (np.abs(here - printed) <= 15).all() and (here.argmax(0) == printed.argmax(0)).all(),
        expected=text(printed),
        measured=text(here),
        cause=_CAUSES.get(sampler, ""),
        decided=decided and np.isfinite(here).all(),
    )
