"""Figures 3.5, 3.6 and their preview 1.2: first-order moments from fine scales to coarse."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.scattering.curves import draw_limits, draw_moments

INTENSITY = 256
NAMES = {
    "poisson": "Poisson",
    "gaussian_dpp": "Gaussian DPP",
    "matern_cluster": "Matérn cluster",
    "stable_matching": "stable matching",
    "voronoi_marks": "Poisson, Voronoi-area marks",
    "ginibre": "Ginibre",
    "line_crossings": "line crossings",
}
MIXING = ["gaussian_dpp", "poisson", "matern_cluster"]
HYPERUNIFORM = ["stable_matching", "voronoi_marks", "ginibre"]


@figure("brochard-3.5", "First-order scattering moments of Poisson, DPP and cluster processes.")
def mixing(asymptotics: Runs) -> Drawing:
    picture, axes = style.panels(1, 2, size=(4.3, 3.8), sharey=True)
    data = [
        _panel(axes[0, 0], asymptotics.where(case="poisson"), "Poisson at three intensities"),
        _panel(axes[0, 1], _pick(asymptotics, MIXING), f"Three processes, λ = {INTENSITY}"),
    ]
    claims = [*_limit_claims(asymptotics), *_intercept_claims(asymptotics)]
    return Drawing(picture, pd.concat(data), claims, _note(asymptotics))


@figure("brochard-3.6", "First-order scattering moments of hyperuniform and clustered processes.")
def beyond_mixing(asymptotics: Runs) -> Drawing:
    picture, axes = style.panels(1, 3, size=(3.7, 3.8), sharey=True)
    rivals = {
        "Stable matching": ["stable_matching"],
        "Voronoi-area marks": ["voronoi_marks"],
        "Ginibre and line crossings": ["ginibre", "line_crossings"],
    }
    data = [
        _panel(panel, _pick(asymptotics, ["poisson", *cases]), title)
        for panel, (title, cases) in zip(axes[0], rivals.items(), strict=True)
    ]
    crossings = asymptotics.one(case="line_crossings")
    slope = _slope(crossings, 5)
    slower = Claim.judge(
        "Line crossings decay more slowly than Poisson over j = 5 to 7",
        slope > -0.9,
        expected="slope > −0.9",
        measured=f"{slope:.2f}",
        decided=_decided(crossings),
    )
    claims = [_faster_claim(asymptotics), slower]
    return Drawing(picture, pd.concat(data), claims, f"{_note(asymptotics)} {_CUT}")


@figure("brochard-1.2", "Scattering moments tell mixing processes from hyperuniform ones.")
def preview(asymptotics: Runs) -> Drawing:
    picture, axes = style.panels(1, 2, size=(4.3, 3.8), sharey=True)
    data = [
        _panel(axes[0, 0], _pick(asymptotics, MIXING), "Fast decay of correlations"),
        _panel(axes[0, 1], _pick(asymptotics, ["poisson", *HYPERUNIFORM]), "Hyperuniform"),
    ]
    claims = [*_limit_claims(asymptotics), _faster_claim(asymptotics)]
    return Drawing(picture, pd.concat(data), claims, f"{_note(asymptotics)} {_CUT}")


_CUT = (
    f"Areas are multiplied by λ = {INTENSITY}, so that marks average 1. Ginibre is cut from the "
    "plane, and the cut adds fluctuations that its spectrum does not have."
)


def _note(runs: Runs) -> str:
    run = runs[0]
    return (
        f"{run['samples']} samples on a {run['pixels']}² grid; narrow-band moments, "
        f"averaged over {run['angles']} angles. Bars are 2 standard errors."
    )


def _pick(runs: Runs, cases: list[str]) -> Runs:
    at_intensity = Runs(run for run in runs if _intensity(run) == INTENSITY)
    return Runs(at_intensity.one(case=case) for case in cases)


def _intensity(run: TrackedRun) -> float:
    return run.params.get("process.intensity", INTENSITY)


def _panel(axes: Axes, runs: Runs, title: str) -> pd.DataFrame:
    colours, curves = style.palette(NAMES), []
    for run in runs:
        case, curve = run["case"], run.table("first")
        if case == "voronoi_marks":
            curve[["moment", "standard_error", "fine_limit"]] *= INTENSITY
        label = NAMES[case] + (f", λ = {_intensity(run):g}" if case == "poisson" else "")
        marker = "vo^"[int(np.sign(_intensity(run) - INTENSITY)) + 1]
        draw_moments(axes, curve, label, colours[case], marker)
        draw_limits(axes, curve, colours[case])
        curves.append(curve.assign(panel=title, process=label))
    axes.set(title=title)
    axes.label_outer()
    axes.legend(loc="lower left")
    return pd.concat(curves)


def _levels(run: TrackedRun) -> pd.Series:
    return np.log2(run.table("first").set_index("j").moment)


def _slope(run: TrackedRun, start: int) -> float:
    levels = _levels(run)
    return (levels[7] - levels[start]) / (7 - start)


def _decided(run: TrackedRun) -> bool:
    return run["samples"] >= 50 and run["pixels"] >= 512


def _limit_claims(runs: Runs) -> list[Claim]:
    mixing = [run for run in runs if run["case"] in MIXING]
    gaps = [_levels(run)[0] - np.log2(_intensity(run)) for run in mixing]
    slopes = [_slope(run, 6) for run in mixing]
    return [
        Claim.judge(
            "At the finest scale, log₂ S₁ is log₂ λ",
            np.abs(gaps).max() <= 0.1,
            expected="within 0.1",
            measured=f"off by {min(gaps):+.3f} to {max(gaps):+.3f}",
            decided=_decided(runs[0]),
        ),
        Claim.judge(
            "From j = 6 to 7 the slope is −1, whatever the process",
            np.abs(np.add(slopes, 1)).max() <= 0.15,
            expected="−1 ± 0.15",
            measured=f"from {min(slopes):.2f} to {max(slopes):.2f}",
            decided=_decided(runs[0]),
        ),
    ]


def _intercept_claims(runs: Runs) -> list[Claim]:
    three = _pick(runs, MIXING)
    measured = np.array([7 + _levels(run)[7] for run in three])
    expected = np.array([np.log2(run.table("first").coarse_limit[0]) for run in three])
    return [
        Claim.judge(
            "7 + log₂ S₁(7) is ½ log₂(π‖ψ‖²b(0)/4), and rises from DPP to Poisson to cluster",
            np.abs(measured - expected).max() <= 0.2 and (np.diff(measured) > 0).all(),
            expected=", ".join(f"{value:.2f}" for value in expected) + ", each ± 0.2",
            measured=", ".join(f"{value:.2f}" for value in measured),
            decided=_decided(runs[0]),
        ),
        Claim.judge(
            "For Poisson at λ = 256 it is 11.2",
            abs(measured[1] - 11.2) <= 0.2,
            expected="11.2 ± 0.2, with ‖ψ‖₂ = 169",
            measured=f"{measured[1]:.2f}, with ‖ψ‖₂ = {three[1]['wavelet_l2_norm']:.0f}",
            decided=_decided(runs[0]),
        ),
    ]


def _faster_claim(runs: Runs) -> Claim:
    slopes = {NAMES[run["case"]]: _slope(run, 5) for run in _pick(runs, HYPERUNIFORM)}
    return Claim.judge(
        "Hyperuniform processes decay faster than Poisson over j = 5 to 7",
        max(slopes.values()) < -1.1,
        expected="slopes < −1.1",
        measured="; ".join(f"{name}: {slope:.2f}" for name, slope in slopes.items()),
        decided=_decided(runs[0]),
    )
