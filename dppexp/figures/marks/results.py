"""Reading a run of `marks/learning`: its methods, their errors, and what a reader must know."""

import numpy as np
import pandas as pd

from dppexp.figures import TrackedRun

MARKS = {
    "shot_noise": "shot noise",
    "nearest_neighbour": "nearest-neighbour distance",
    "voronoi_area": "Voronoi area",
    "voronoi_inertia": "Voronoi inertia",
    "voronoi_shot_noise": "Voronoi shot noise",
}
METHODS = {
    "estimated_half": "estimated moments, half the examples",
    "estimated": "estimated moments",
    "exact": "exact moments",
    "baseline": "local distances",
}
#: The neighbourhood with which the thesis compares the baseline.
NEIGHBOURHOODS = {
    "shot_noise": 15,
    "voronoi_area": 35,
    "voronoi_inertia": 15,
    "voronoi_shot_noise": 15,
}


def points(run: TrackedRun) -> pd.DataFrame:
    """The test points: the true mark, and a column for each method of the run."""
    table = run.table("points")
    table = table.rename(columns={f"baseline_{NEIGHBOURHOODS.get(run['mark'])}": "baseline"})
    return table.drop(columns=table.filter(like="baseline_").columns)


def errors(run: TrackedRun) -> pd.DataFrame:
    """For each method, the RMSE alone, over the range of the marks, and over their mean."""
    table = points(run)
    methods = [method for method in METHODS if method in table]
    rmse = np.sqrt((table[methods].sub(table.true, axis=0) ** 2).mean())
    spread = table.true.max() - table.true.min()
    return pd.DataFrame({"RMSE": rmse, "NRMSE1": rmse / spread, "NRMSE2": rmse / table.true.mean()})


def enough_data(run: TrackedRun) -> bool:
    """Whether a clear difference between methods would show."""
    return run["training_patterns"] >= 2000 and run["held_out"] >= 30


def full_size(run: TrackedRun) -> bool:
    """Whether the run has the thesis's sizes."""
    return run["training_patterns"] >= 10_000 and run["held_out"] >= 100


def note(run: TrackedRun) -> str:
    return (
        f"Poisson patterns of intensity {run['intensity']:g}: {run['training_patterns']:,.0f} to "
        f"train, {run['held_out']} to choose the iteration counts, {run['held_out']} others to "
        f"test. Narrow-band moments. {run['test_points_sharing_a_pixel']:.0f} test points share a "
        "pixel, and are kept."
    )
