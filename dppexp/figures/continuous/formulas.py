"""Pair correlations and spectral densities of the DPP families."""

import matplotlib as mpl
import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.continuous import NAMES
from dppexp.figures.continuous.sampling import truncation_note

_DASHES = {0.5: (0, (1, 1)), 1: (0, (3, 1, 1, 1)), 2: (0, (4, 1.5)), 5: "solid", None: "solid"}
_G = "pair correlation $g(r)$"


@figure("moller-pcf-families", "Pair correlations of three DPP families at equal range.")
def equal_range(families: Runs) -> Drawing:
    picture, axes = style.panels(size=(6.4, 3.4))
    for run in families:
        g, nu = run.table("g"), run.params.get("process.nu")
        label = NAMES[run["process"]] + (f", ν = {nu:g}" if nu else "")
        axes[0, 0].plot(g.r, g.g, color=style.colour(run["process"]), ls=_DASHES[nu], label=label)
    axes[0, 0].set(xlabel="distance $r$, in correlation ranges", ylabel=_G, xlim=0, ylim=0)
    picture.legend(loc="outside right center", handlelength=3)
    data = families.table("g", "process", "process.nu")
    start, gap = abs(data.g[data.r == 0]).max(), abs(data.g[data.r == 1] - 1).max()
    step = min(np.diff(run.table("g").g).min() for run in families)
    claims = [
        Claim.judge("g(0) = 0", start < 1e-9, expected="0", measured=f"{start:.1g}"),
        Claim.judge(
            "g never falls, and is at most 1",
            step >= 0 and data.g.max() <= 1,
            expected="steps ≥ 0, g ≤ 1",
            measured=f"least step {step:.1g}, greatest g {data.g.max():.4g}",
        ),
        Claim.judge("g(1) is near 1", gap <= 0.011, expected="within 0.011", measured=f"{gap:.4f}"),
    ]
    return Drawing(picture, data, claims, "The range is the distance at which g is 0.99.")


@figure("moller-power-exponential", "The most repulsive power exponential DPPs.")
def shapes(power_exponential: Runs) -> Drawing:
    runs, (picture, axes) = power_exponential, style.panels(1, 2, size=(3.8, 3.1))
    colours = mpl.colormaps["viridis"](np.linspace(0.85, 0, len(runs)))
    for run, colour in zip(runs, colours, strict=True):
        density, g = run.table("density"), run.table("g")
        label = f"ν = {float(run['nu']):g}".replace("inf", "∞")
        axes[0, 0].plot(density.frequency, density.density, color=colour, label=label)
        axes[0, 1].plot(g.r, g.g, color=colour)
    axes[0, 0].set(xlabel="frequency, in cycles per unit", ylabel="spectral density φ", xlim=0)
    axes[0, 1].set(xlabel="distance $r$", ylabel=_G, xlim=0)
    style.shared_legend(picture, columns=6)
    intensity, summary = runs[0]["intensity"], runs.frame()
    peak = max(abs(run.table("density").density[0] - 1) for run in runs)
    error = max(peak, abs(summary.density_integral / intensity - 1).max())
    gap, repulsion = runs.one(nu=2)["gap_to_gaussian"], intensity * summary.repulsion.to_numpy()
    claims = [
        Claim.judge(
            "φ(0) = 1 and ∫φ = ρ", error < 1e-4, expected="within 1e-4", measured=f"{error:.1g}"
        ),
        Claim.judge(
            "ν = 2 is the Gaussian DPP", gap < 1e-6, expected="g within 1e-6", measured=f"{gap:.1g}"
        ),
        Claim.judge(
            "ρ∫(1 − g) rises with ν towards 1",
            (np.diff(repulsion) > 0).all() and abs(repulsion[-1] - 1) < 0.01,
            expected="rising; within 1% of 1 at ν = ∞",
            measured=", ".join(f"{value:.3f}" for value in repulsion),
        ),
    ]
    data = pd.concat([runs.table("density", "nu"), runs.table("g", "nu")], ignore_index=True)
    note = f"Intensity ρ = {intensity:g}, and α at its bound √(πΓ(1 + 2/ν)/ρ)."
    return Drawing(picture, data, claims, note)


@figure("moller-pcf-approximation", "The exact pair correlation and its Fourier approximation.")
def approximate_g(approximation: Runs) -> Drawing:
    picture, axes = style.panels(size=(5.4, 3.4))
    panel, claims = axes[0, 0], []
    for run in approximation:
        g, name, colour = run.table("g"), NAMES[run["process"]], style.colour(run["process"])
        alpha, error = run["process.alpha"], abs(g.exact - g.approximate).max()
        panel.plot(g.r, g.exact, color=colour, label=f"{name}, α = {alpha}: exact")
        panel.plot(
            g.r[::5], g.approximate[::5], "o",
            color=colour, fillstyle="none", markersize=4.5, label=f"{name}: approximate",
        )  # fmt: skip
        bound = {"gaussian_dpp": 0.0399, "exponential_dpp": 0.0282}[run["process"]]
        claims += [
            Claim.judge(
                f"{name}: the process exists",
                alpha <= run["alpha_max"] and round(run["alpha_max"], 4) == bound,
                expected=f"α = {alpha} under a bound of {bound}",
                measured=f"bound {run['alpha_max']:.4f}",
            ),
            Claim.judge(
                f"{name}: the approximate g is close to the exact one",
                error < 0.03,
                expected="within 0.03",
                measured=f"{error:.2g}",
            ),
        ]
    panel.set(xlabel="distance $r$", ylabel=_G)
    panel.legend(loc="lower right")
    note = f"Unit square, intensity 200. {truncation_note(approximation)}"
    return Drawing(picture, approximation.table("g", "process"), claims, note)
