"""Table 4.1: the time of a synthesis against the number of target patches."""

import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style

#: Seconds in the thesis for 1024² pixels on a GPU, by number of patches.
_THESIS_GPU = {50: 0.19, 100: 0.28, 200: 0.47, 1000: 1.7}
#: Seconds in the thesis for at most 200 patches on an i7-5600U, by side.
_THESIS_CPU = {512: 0.4, 1024: 1.6}


def _near(text: str, ours: pd.Series, theirs: dict[int, float], decided: bool) -> Claim:
    ours = ours.reindex(list(theirs))
    return Claim.judge(
        text,
        (ours / pd.Series(theirs)).between(0.5, 2).all(),
        expected=f"{', '.join(map(str, theirs.values()))} s, within a factor of 2",
        measured=f"{', '.join(f'{time:.2g}' for time in ours)} s",
        cause="The thesis timed MATLAB on other machines.",
        decided=decided,
    )


@figure(
    "launay-table-4.1", "Time of a colour synthesis from a fitted model with J patches a scale."
)
def synthesis_times(times: Runs) -> Drawing:
    run = times[0]
    seconds = run.table("times").pivot_table("seconds", "patches", "side")
    largest = seconds.iloc[:, -1]
    decided = largest.name == 1024 and set(_THESIS_GPU) <= set(seconds.index)
    fit = np.corrcoef(largest.index, largest)[0, 1] ** 2
    ratio = largest.get(1000, np.nan) / largest.get(100, np.nan)
    claims = [
        _near("1024² pixels take the thesis's GPU times", largest, _THESIS_GPU, decided),
        _near(
            "With 200 patches, 512² and 1024² pixels take the thesis's CPU times",
            seconds.reindex([200]).iloc[0],
            _THESIS_CPU,
            decided,
        ),
        Claim.judge(
            "Time is affine in J",
            fit >= 0.95,
            expected="R² ≥ 0.95",
            measured=f"{fit:.3f}",
            decided=decided,
        ),
        Claim.judge(
            "100 patches are several times faster than 1000",
            ratio >= 3,
            expected="about 6, at least 3",
            measured=f"{ratio:.1f}",
            decided=decided,
        ),
    ]
    data = seconds.rename(columns=lambda side: f"{side}² (s)").rename_axis("J").reset_index()
    data["Thesis, 1024² on a GPU (s)"] = data["J"].map(_THESIS_GPU)
    note = f"Medians of {run['repetitions']} syntheses on {run.notes['machine']}."
    return Drawing(style.table(data), data, claims, note)
