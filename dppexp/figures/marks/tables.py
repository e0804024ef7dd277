"""Tables 4.1 to 4.6: our errors beside the thesis's."""

import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.marks import results

#: Brochard (2022), tables 4.1 to 4.5: iterations, RMSE, NRMSE1 and NRMSE2 of each method.
THESIS: dict[str, dict[str, tuple[float, ...]]] = {
    "shot_noise": {
        "estimated_half": (4, 1.99, 0.0921, 0.332),
        "estimated": (4, 1.98, 0.0915, 0.329),
        "exact": (30, 1.64, 0.0756, 0.275),
        "baseline": (np.nan, 1.98, 0.0914, 0.329),
    },
    "nearest_neighbour": {
        "estimated": (8, 0.0314, 0.121, 0.394),
        "exact": (250, 0.0206, 0.0794, 0.258),
    },
    "voronoi_area": {
        "estimated": (6, 9.71e-3, 0.0660, 0.287),
        "exact": (30, 7.33e-3, 0.0498, 0.216),
        "baseline": (np.nan, 9.60e-3, 0.0652, 0.285),
    },
    "voronoi_inertia": {
        "estimated": (8, 2.42e-4, 0.0598, 0.712),
        "exact": (150, 1.37e-4, 0.0339, 0.404),
        "baseline": (np.nan, 2.65e-4, 0.0653, 0.774),
    },
    "voronoi_shot_noise": {
        "estimated": (5, 0.0418, 0.0924, 0.376),
        "exact": (50, 0.0302, 0.0669, 0.272),
        "baseline": (np.nan, 0.0429, 0.0950, 0.386),
    },
}
#: Its table 4.6: the baseline's RMSE for each size of neighbourhood.
THESIS_BASELINE = {
    "shot_noise": {10: 2.00, 15: 1.98, 20: 1.98},
    "voronoi_area": {10: 0.0104, 15: 0.0100, 20: 0.00980, 35: 0.00960},
    "voronoi_inertia": {10: 2.76e-4, 15: 2.65e-4, 20: 2.80e-4},
    "voronoi_shot_noise": {10: 0.0432, 15: 0.0430, 20: 0.0429},
}
#: What is known of an error far below the thesis's; docs/findings/marks.md says more.
LOWER_BECAUSE = {
    "exact": "Ours is lower: 57 exact moments nearly determine 30 or 40 marks, and our descent "
    "goes on converging to them.",
    "baseline": "Ours is lower: it measures distances on the torus, as the marks do, and comes "
    "near the thesis's error if it ignores the wrap.",
}


@figure("brochard-table-4.1", "Errors of the recovered marks: shot noise.")
def shot_noise(learning: Runs) -> Drawing:
    run = learning.one(mark="shot_noise")
    ratio = run["rmse_estimated_half"] / run["rmse_estimated"]
    agree = Claim.judge(
        "Half the training set does as well as the whole",
        abs(ratio - 1) <= 0.05,
        expected="RMSE within 5%",
        measured=f"off by {ratio - 1:+.1%}",
        cause="Our error still falls with more examples; most of the gap comes from a few test "
        "patterns that the smaller regression gets badly wrong.",
        decided=results.full_size(run),
    )
    return _errors(run, agree)


@figure("brochard-table-4.2", "Errors of the recovered marks: nearest-neighbour distance.")
def nearest_neighbour(learning: Runs) -> Drawing:
    return _errors(learning.one(mark="nearest_neighbour"))


@figure("brochard-table-4.3", "Errors of the recovered marks: Voronoi area.")
def voronoi_area(learning: Runs) -> Drawing:
    return _errors(learning.one(mark="voronoi_area"))


@figure("brochard-table-4.4", "Errors of the recovered marks: Voronoi inertia.")
def voronoi_inertia(learning: Runs) -> Drawing:
    run = learning.one(mark="voronoi_inertia")
    return _errors(run, _beats_baseline(run))


@figure("brochard-table-4.5", "Errors of the recovered marks: Voronoi shot noise.")
def voronoi_shot_noise(learning: Runs) -> Drawing:
    run = learning.one(mark="voronoi_shot_noise")
    return _errors(run, _beats_baseline(run))


@figure("brochard-table-4.6", "Error of the baseline against the size K of its neighbourhood.")
def neighbourhoods(learning: Runs) -> Drawing:
    rows, claims = [], []
    for mark, published in THESIS_BASELINE.items():
        run = learning.one(mark=mark)
        ours = {size: run[f"rmse_baseline_{size}"] for size in published}
        rows += [(results.MARKS[mark], size, ours[size], published[size]) for size in published]
        ratios = np.divide(list(ours.values()), list(published.values()))
        name = results.MARKS[mark]
        text = f"{name[0].upper()}{name[1:]}: the baseline's RMSE is the thesis's at each K"
        claims.append(_near_thesis(text, LOWER_BECAUSE["baseline"], ratios, run))
    area = learning.one(mark="voronoi_area")
    few, many = area["rmse_baseline_10"], area["rmse_baseline_35"]
    improves = Claim.judge(
        "Voronoi area improves from K = 10 to K = 35",
        many < few,
        expected="a lower RMSE",
        measured=f"{few:.3g}, then {many:.3g}",
        cause="On the torus, 10 to 15 points are enough: more only add coefficients to fit.",
        decided=results.full_size(area),
    )
    data = pd.DataFrame(rows, columns=["Mark", "K", "RMSE", "Thesis's RMSE"])
    note = f"{area['baseline_points']:,} training points, {area['held_out']} test patterns."
    return Drawing(style.table(data), data, [*claims, improves], note)


def _errors(run: TrackedRun, *claims: Claim) -> Drawing:
    ours = results.errors(run)
    ours.insert(0, "Iterations", [run.scalars.get(f"iterations_{m}", np.nan) for m in ours.index])
    thesis = pd.DataFrame(THESIS[run["mark"]], index=ours.columns).T
    data = pd.concat({"ours": ours, "thesis": thesis}, names=["Source", "From"]).swaplevel()
    data = data.loc[ours.index].rename(results.METHODS, level="From").reset_index()
    ratios = (ours / thesis)[["RMSE", "NRMSE2"]]
    near = [
        _near_thesis(
            f"From {results.METHODS[method]}, RMSE and NRMSE2 are the thesis's",
            LOWER_BECAUSE.get(method) or _net_of_the_descent(method, ours.RMSE, thesis.RMSE),
            ratios.loc[method].to_numpy(),
            run,
        )
        for method in ours.index
    ]
    note = (
        f"{results.note(run)} The thesis chose its iteration counts on the test set. NRMSE1 "
        "divides by the range of the marks, NRMSE2 by their mean."
    )
    if size := results.NEIGHBOURHOODS.get(run["mark"]):
        note += f" Local distances: K = {size}."
    return Drawing(style.table(data), data, [*near, *claims], note)


def _net_of_the_descent(method: str, ours: pd.Series, thesis: pd.Series) -> str:
    """Why an error from estimated moments is lower: the regression's and descent's squares add."""
    own, theirs = (np.sqrt(max(e[method] ** 2 - e["exact"] ** 2, 0)) for e in (ours, thesis))
    return (
        "The thesis's descent errs far more than ours even from exact moments; with that error "
        f"taken out of each, in squares, our RMSE is {own:.3g} and the thesis's {theirs:.3g}."
    )


def _near_thesis(text: str, why_lower: str, ratios: np.ndarray, run: TrackedRun) -> Claim:
    return Claim.judge(
        text,
        np.abs(ratios - 1).max() <= 0.25,
        expected="within 25%",
        measured="off by " + ", ".join(f"{ratio - 1:+.0%}" for ratio in ratios),
        cause=why_lower if ratios.max() < 1 else "",
        decided=results.full_size(run),
    )


def _beats_baseline(run: TrackedRun) -> Claim:
    rmse, thesis = results.errors(run).RMSE, THESIS[run["mark"]]
    margin = 1 - thesis["estimated"][1] / thesis["baseline"][1]
    gain = 1 - rmse["baseline"] / thesis["baseline"][1]
    return Claim.judge(
        "Estimated moments beat the baseline",
        rmse["estimated"] < rmse["baseline"],
        expected="a lower RMSE",
        measured=f"{rmse['estimated']:.3g} against {rmse['baseline']:.3g}",
        cause=f"The thesis's margin is {margin:.0%}, and our baseline, with distances on the "
        f"torus, errs {gain:.0%} less than its own.",
        decided=results.full_size(run),
    )
