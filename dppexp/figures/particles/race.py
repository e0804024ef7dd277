"""The steps that random search and gradient descent take to the same energy."""

import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style

#: For each number of steps per point: the thesis's energy, then steps and seconds of each method.
_THESIS = {10: (9.00e-4, 19_870, 3840, 52, 35), 15: (4.76e-4, 29_805, 5760, 69, 45)}


@figure("brochard-table-5.1", "Steps to a relative energy e: random search and gradient descent.")
def steps_to_energy(race: Runs) -> Drawing:
    made = race[0]["model.steps_per_point"]
    sweeps = [count for count in _THESIS if count <= made] or [made]
    ours = pd.DataFrame([_level(run, count) for count in sweeps for run in race])
    means = ours.groupby("sweeps").agg(lambda column: column.mean(skipna=False))
    rows: list[tuple[object, ...]] = [
        ("Ours, CPU", count, f"{m.energy:.2e}", m.search, m.search_time, m.descent, m.descent_time)
        for count, m in means.iterrows()
    ]
    rows += [
        ("Thesis, one GPU", count, f"{energy:.2e}", *costs)
        for count, (energy, *costs) in _THESIS.items()
    ]
    columns = ["Source", "Steps per point", "Energy e", "Search steps", "Search time, s"]
    data = pd.DataFrame(rows, columns=[*columns, "Descent steps", "Descent time, s"])

    ratios, resolution = means.search / means.descent, race[0]["model.resolution"]
    claim = Claim.judge(
        "Gradient descent needs over 100 times fewer steps than random search",
        (ratios > 100).all(),
        expected="ratios above 100 (the thesis: 382 and 432)",
        measured=" and ".join(f"{ratio:.0f}" for ratio in ratios),
        decided=resolution >= 64 and made >= 10,
    )
    note = (
        f"Voronoi process, {race[0]['points']:.0f} points on {resolution}² pixels, a single splat "
        f"width; mean of {len(race)} (the thesis: 1,987 points on 128², mean of 10). "
        "Our times are processor time."
    )
    return Drawing(style.table(data), data, [claim], note)


def _level(run: TrackedRun, sweeps: int) -> dict[str, float]:
    """Where the search stands after `sweeps` steps per point, and when descent gets as low."""
    search = run.table("search").iloc[sweeps - 1]
    lower = run.table("descent").query("energy <= @search.energy")
    return {
        "sweeps": sweeps,
        "energy": search.energy,
        "search": search.steps,
        "search_time": search.processor_seconds,
        "descent": lower.steps.min(),
        "descent_time": lower.processor_seconds.min(),
    }
