"""Estimates of α, and the DPPs fitted to the spruces."""

import numpy as np
import pandas as pd
import seaborn as sns

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.continuous import NAMES

_CREDIT = "Data: Stoyan, Kendall and Mecke (1987)."


@figure("moller-alpha-estimates", "Estimates of α by minimum contrast and by maximum likelihood.")
def alpha_estimates(estimates: Runs) -> Drawing:
    data = estimates.table("estimates", "process", "process.alpha")
    picture, axes = style.panels(1, 2, size=(3.6, 3.2))
    claims = []
    for panel, (process, rows) in zip(axes.flat, data.groupby("process", sort=False), strict=True):
        truth, name, count = rows["process.alpha"].iloc[0], NAMES[process], rows["sample"].nunique()
        sns.boxplot(rows, x="method", y="alpha", hue="method", width=0.5, saturation=1,
                    palette=style.palette(rows.method), ax=panel)  # fmt: skip
        panel.axhline(truth, color=style.colour("theory"), ls="--", label="true α")
        medians = rows.groupby("method").alpha.median()
        rmse = np.sqrt(((rows.alpha - truth) ** 2).groupby(rows.method).mean())
        titles = {"contrast": "Minimum contrast", "likelihood": "Maximum likelihood"}
        panel.set_xticks([0, 1], [f"{text}\nRMSE {rmse[key]:.4f}" for key, text in titles.items()])
        panel.set(title=f"{name}, α = {truth}", xlabel="", ylabel="estimate of α", ylim=0)
        claims += [
            Claim.judge(
                f"{name}: both medians are near α",
                abs(medians / truth - 1).max() < 0.15,
                expected=f"within 15% of {truth}",
                measured=f"contrast {medians.contrast:.4f}, likelihood {medians.likelihood:.4f}",
                decided=count >= 200,  # at 50, a median's standard error is up to 9% of α
            ),
            Claim.judge(
                f"{name}: the likelihood has the lower error",
                rmse.likelihood < rmse.contrast,
                expected="a lower RMSE",
                measured=f"{rmse.likelihood:.4f} against {rmse.contrast:.4f}",
                decided=count >= 200,  # the errors differ by a few percent
            ),
        ]
    style.shared_legend(picture)
    note = (
        f"{count} samples of each DPP, intensity 200. "
        f"Contrast on √K up to r = {estimates[0]['r_max']}. "
        f"{(data.limit != 'none').mean():.0%} of the fits end on the bound of α or at 1/20 of it."
    )
    return Drawing(picture, data, claims, note)


@figure("moller-pines-fit", "The 134 spruces, and the DPPs that maximum likelihood fits to them.")
def spruce_fits(fits: Runs) -> Drawing:
    picture, axes = style.panels(1, 2, size=(4.4, 4.2))
    (trees, curves), (x, y) = axes[0], fits[0].array("window")
    style.show_points(trees, fits[0].array("points"), x=x, y=y)
    trees.set(xlabel="x (m)", ylabel="y (m)", xticks=range(0, 57, 10), yticks=range(0, 39, 10))
    g, best = fits[0].table("g"), max(run["log_likelihood"] for run in fits)
    curves.plot(g.r, g.data, color=style.colour("observation"), lw=1, label="Data, kernel estimate")
    for run, dashes in zip(fits, [":", "--", "-", "-"], strict=True):
        option, g = f"{run['family']}_dpp", run.table("g")
        shape = f"ν = {run['nu']:.3g}, " if "nu" in run.scalars else ""
        bound = "on its bound" if run["on_bound"] else f"bound {run['alpha_max']:.3g}"
        label = (
            f"{NAMES[option]}: {shape}α = {run['alpha']:.3g} m ({bound}), "
            f"log-likelihood {run['log_likelihood']:.1f}"
        )
        curves.plot(
            g.r,
            g.model,
            color=style.colour(option),
            ls=dashes,
            label=label,
            zorder=3 - (dashes == "-"),
        )
    curves.set(xlabel="distance $r$ (m)", ylabel="pair correlation $g(r)$", xlim=0, ylim=0)
    picture.legend(loc="outside upper center")
    data = pd.DataFrame([{"family": run["family"], **run.scalars} for run in fits])
    score, power = data.set_index("family").log_likelihood, fits.one(family="power_exponential")
    claims = [
        Claim.judge(
            "Gaussian is the best of the first three families, and power exponential is better",
            score.gaussian > max(score.whittle_matern, score.cauchy) - 0.1
            and score.power_exponential > score.gaussian,
            expected="in log-likelihood, with a slack of 0.1",
            measured=", ".join(f"{family} {value - best:+.2f}" for family, value in score.items()),
        ),
        Claim.judge(
            "The power exponential fit has ν = 10 and α = 6.36",
            abs(power["nu"] / 10 - 1) < 0.05 and abs(power["alpha"] / 6.36 - 1) < 0.05,
            expected="within 5%",
            measured=f"ν = {power['nu']:.3g} (the search ends at 10), α = {power['alpha']:.3f}",
        ),
        Claim.judge(
            "Its bound on α is 6.77",
            abs(power["alpha_max"] - 6.77) < 0.01,
            expected="within 0.01",
            measured=f"{power['alpha_max']:.3f}",
        ),
    ]
    note = "Periodic Fourier likelihood, with ν up to 10. Cauchy's curve covers Whittle–Matérn's."
    return Drawing(picture, data, claims, f"{note} {_CREDIT}")


@figure(
    "moller-pines-envelopes", "L, G, F and J of the spruces, in the envelopes of two fitted DPPs."
)
def spruce_envelopes(envelopes: Runs) -> Drawing:
    picture, axes = style.panels(2, 2, size=(3.8, 2.7))
    data = envelopes.table("envelopes", "family")
    clockwise = dict(zip("LGFJ", axes.flat[[0, 1, 3, 2]], strict=True))
    for statistic, panel in clockwise.items():
        for run, dashes in zip(envelopes, ["-", "--"], strict=True):
            rows = data[(data.statistic == statistic) & (data.family == run["family"])]
            option = f"{run['family']}_dpp"
            colour, label = style.colour(option), f"{NAMES[option]}, 2.5% and 97.5%"
            panel.fill_between(rows.r, rows.lower, rows.upper, color=colour, alpha=0.15, lw=0)
            panel.plot(rows.r, rows.lower, color=colour, lw=1, ls=dashes, label=label)
            panel.plot(rows.r, rows.upper, color=colour, lw=1, ls=dashes)
        panel.plot(rows.r, rows.data, color=style.colour("observation"), label="Data")
        name = "$L(r) - r$ (m)" if statistic == "L" else f"${statistic}(r)$"
        panel.set(xlabel="distance $r$ (m)", ylabel=name, xlim=0)
    style.shared_legend(picture)
    outside, count = data.groupby("family").outside.sum(), envelopes[0]["simulations"]
    total = len(data) // len(envelopes)
    claim = Claim.judge(
        "The data leave the Gaussian envelope, and the power exponential one less often",
        outside.gaussian > outside.power_exponential,
        expected="fewer distances outside",
        measured=f"{outside.gaussian} and {outside.power_exponential} of {total} distances",
        decided=count >= 399,
    )
    tests = ", ".join(f"{NAMES[r['family'] + '_dpp']} p = {r['p_value']:.2g}" for r in envelopes)
    note = (
        f"{count} simulations of each fit. Global rank test of the four curves: {tests}; it is "
        f"conservative, as the fits used these data. {_CREDIT}"
    )
    return Drawing(picture, data, [claim], note)
