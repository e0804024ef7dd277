"""Figure 2.4: the probabilities of the dominating Bernoulli process."""

import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.finite.curves import KERNELS
from dppexp.figures.wording import listed


@figure("launay-2.4", "The dominating probabilities q_k of the four kernels.")
def dominating_probabilities(domination: Runs) -> Drawing:
    kernels, sizes = domination.values("kernel"), sorted(set(domination.values("expected_size")))
    picture, axes = style.panels(
        len(sizes), len(kernels), size=(2.9, 2.1), sharex=True, sharey=True
    )
    parts = []
    for run in domination:
        kernel, size, coins = run["kernel"], run["expected_size"], run.array("dominating")
        items = np.arange(1, len(coins) + 1)
        panel = axes[sizes.index(size), kernels.index(kernel)]
        panel.plot(items, coins, ".", markersize=1.5, color=style.BLUE, rasterized=True)
        panel.set(yscale="log", title=f"{KERNELS.get(kernel, kernel)}, $E|Y| = {size:g}$")
        total = f"$E|X| = {run['dominating_size']:.0f}$"
        panel.text(0.97, 0.04, total, transform=panel.transAxes, ha="right")
        parts.append(
            pd.DataFrame({"kernel": kernel, "expected_size": size, "k": items, "q": coins})
        )
    for panel in axes[-1]:
        panel.set_xlabel("Item, $k$")
    for panel in axes[:, 0]:
        panel.set_ylabel("$q_k$")
    data = pd.concat(parts, ignore_index=True)
    note = (
        f"N = {data.k.max()}. q_k is the probability of item k given that no earlier one is drawn "
        "(equation 2.31), on a log scale; the dominating process X draws each item with it."
    )
    return Drawing(picture, data, _claims(data), note)


def _claims(data: pd.DataFrame) -> list[Claim]:
    size, most = data.k.max(), data.expected_size.max()
    totals = data.pivot_table("q", "expected_size", "kernel", aggfunc="sum")
    projection = data[data.kernel == "projection"]
    sure = projection[projection.q > 1 - 1e-6].groupby("expected_size").k.agg(["min", "count"])
    general = data[data.kernel != "projection"].groupby("kernel", sort=False).q.max()
    patch = data[(data.kernel == "patch") & (data.expected_size == most)].q
    ginibre = data[data.kernel == "ginibre"].groupby("expected_size").q
    spread = (ginibre.std() / ginibre.mean()).max()
    return [
        Claim.judge(
            "The dominating process is largest for the projection",
            (totals.idxmax(axis="columns") == "projection").all(),
            expected="at every E|Y|",
            measured=f"E|X| at E|Y| = {most:g}: {listed(totals.loc[most], '.0f')}",
            decided=len(projection) > 0,
        ),
        Claim.judge(
            "For a projection of rank n, q_k = 1 from k = N − n + 1 on (the thesis prints k = n)",
            ((sure["min"] == size - sure.index + 1) & (sure["count"] == sure.index)).all(),
            expected="the last n items, within 1e-6",
            measured="from k = " + ", ".join(f"{k} for n = {n:g}" for n, k in sure["min"].items()),
            decided=len(sure) > 0,
        ),
        Claim.judge(
            "q_k stays below 1 for the other kernels",
            (general < 1).all(),
            expected="< 1",
            measured=f"at most {listed(general, '.4f')}",
            decided=len(general) > 0,
        ),
        Claim.judge(
            "For the patch kernel and E|Y| = N / 5, some q_k is close to 1",
            patch.max() > 0.9,
            expected="> 0.9",
            measured=f"{patch.max():.3f}",
            cause="The thesis states neither its image nor its bandwidth.",
            decided=len(patch) > 0 and 5 * most == size,
        ),
        Claim.judge(
            "For the Ginibre-like kernel, q_k is nearly flat",
            spread < 0.05,
            expected="standard deviation / mean < 0.05",
            measured=f"at most {spread:.2g}",
            decided=np.isfinite(spread),
        ),
    ]
