"""Figure 2.5: what a large eigenvalue costs the thinning sampler."""

import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.finite.curves import (
    INTERPOLATED,
    SLOW_EIGENDECOMPOSITION,
    SMALLEST_JUDGED,
    draw_curves,
    ratio,
    timing_note,
    timings,
)
from dppexp.figures.wording import listed

_TITLES = {
    "flat_spectrum": r"(a) Every eigenvalue is 0 or $\lambda_{\max}$",
    "spiked_spectrum": r"(b) One is $\lambda_{\max}$, the others are small",
}


@figure("launay-2.5", "Running times, and the size of the dominating process, against λmax.")
def against_eigenvalue(eigenvalue_runtime: Runs, eigenvalue_domination: Runs) -> Drawing:
    sizes = eigenvalue_domination.frame().rename(columns={"kernel.largest": "largest"})
    sizes = sizes[["kernel", "largest", "dominating_size", "bound"]].sort_values("largest")
    data = timings(eigenvalue_runtime).merge(sizes, on=["kernel", "largest"], how="left")
    picture, axes = style.panels(1, len(_TITLES), size=(4.8, 3.7), sharey=True)
    for panel, (kernel, title) in zip(axes[0], _TITLES.items(), strict=True):
        draw_curves(panel, data[data.kernel == kernel], "largest")
        panel.set_title(title)
        own, right = sizes[sizes.kernel == kernel], panel.twinx()
        label = "Dominating process (right axis)"
        right.plot(own.largest, own.dominating_size, "^:", color=style.GREY, label=label)
        right.set(ylabel="$E|X|$", ylim=(0, 1.05 * sizes.dominating_size.max()))
        right.spines["right"].set_visible(True)
    axes[0, 0].set_ylabel("Time to a first sample (s)")
    style.shared_legend(picture)
    first = eigenvalue_runtime[0]
    note = (
        f"N = {first['size']}, E|Y| = {first['expected_size']:g}. "
        f"{timing_note(eigenvalue_runtime)} {INTERPOLATED}"
    )
    return Drawing(picture, data, [*_timing_claims(data), _size_claim(sizes)], note)


def _timing_claims(data: pd.DataFrame) -> list[Claim]:
    flat, spiked = (
        ratio(data[data.kernel == kernel], "largest", "launay_thinning", "launay_spectral")
        for kernel in _TITLES
    )
    times = data.query("kernel == 'flat_spectrum' and sampler == 'launay_thinning'")
    slowest = times.largest[times.seconds.idxmax()]
    decided = data["size"].max() >= SMALLEST_JUDGED

    def ratios(values: pd.Series) -> str:
        return "thinning / spectral " + listed({f"at {x:g}:": y for x, y in values.items()})

    return [
        Claim.judge(
            "(a) Thinning wins up to a largest eigenvalue of about 0.65",
            (flat[flat.index <= 0.5] < 1).all() and (flat[flat.index >= 0.8] > 1).all(),
            expected="a crossover between 0.5 and 0.8",
            measured=ratios(flat),
            cause=SLOW_EIGENDECOMPOSITION,
            decided=decided,
        ),
        Claim.judge(
            "(a) Thinning is slowest when the largest eigenvalue is 1",
            slowest == 1,
            expected="a peak at 1",
            measured=f"a peak of {times.seconds.max():.2g} s at {slowest:g}",
            decided=decided,
        ),
        Claim.judge(
            "(b) Thinning wins, except when the largest eigenvalue is 1",
            ((spiked < 1) == (spiked.index < 1)).all(),
            expected="a ratio below 1, and above it at 1",
            measured=ratios(spiked),
            cause=SLOW_EIGENDECOMPOSITION,
            decided=decided,
        ),
    ]


def _size_claim(sizes: pd.DataFrame) -> Claim:
    by_kernel = sizes.groupby("kernel").dominating_size
    spans = {name: f"{values.min():.3g} to {values.max():.3g}" for name, values in by_kernel}
    tightest = (sizes.dominating_size / sizes.bound).max()
    return Claim.judge(
        "E|X| rises with the largest eigenvalue, and obeys the bound (2.32) below 1",
        by_kernel.is_monotonic_increasing.all() and tightest <= 1,
        expected="rising, and E|X| / bound ≤ 1",
        measured=f"{listed(spans, 's')}; at most {tightest:.3f} of the bound",
    )
