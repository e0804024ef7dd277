"""Statements of the sources, and the tests that judge them on tracked runs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

Verdict = Literal["holds", "differs", "inconclusive", "not-run"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)


@dataclass(frozen=True)
class Claim:
    text: str
    verdict: Verdict
    expected: str
    measured: str
    #: One sentence on why the verdict is `differs`.
    cause: str = ""

    @classmethod
    def judge(
        cls,
        text: str,
        holds: bool | np.bool_,
        *,
        expected: str,
        measured: str,
        cause: str = "",
        decided: bool | np.bool_ = True,
    ) -> Claim:
        """`holds` or `differs`; `inconclusive` where the data are too few to have `decided`."""
        if not decided:
            return cls(text, "inconclusive", expected, measured)
        if holds:
            return cls(text, "holds", expected, measured)
        return cls(text, "differs", expected, measured, cause)

    @classmethod
    def exceeds(cls, text: str, larger: ArrayLike, smaller: ArrayLike, spec: str) -> Claim:
        """That one sample `beats` another; 30 values decide it. `spec` formats the means."""
        first, second = np.asarray(larger).mean(), np.asarray(smaller).mean()
        p = beats(larger, smaller)
        return cls.judge(
            text,
            p < 0.01,
            expected="p < 0.01",
            measured=f"{first:{spec}} against {second:{spec}}, p = {p:.1g}",
            decided=np.size(larger) >= 30,
        )

    @classmethod
    def not_run(cls, text: str, *, expected: str, reason: str) -> Claim:
        return cls(text, "not-run", expected, reason)


def beats(larger: ArrayLike, smaller: ArrayLike) -> float:
    """The p-value of a one-sided Mann–Whitney test; the first sample wins if it is below 0.01."""
    from scipy.stats import mannwhitneyu

    return float(mannwhitneyu(larger, smaller, alternative="greater").pvalue)
