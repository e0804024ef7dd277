"""The cost of the suite itself."""

from dppexp.figures import Drawing, Runs, figure
from dppexp.figures.speed.targets import Target, scorecard


@figure("speed-suite", "What tracking adds to a run, and what a second core gives a sweep.")
def suite(overhead: Runs, throughput: Runs) -> Drawing:
    cost, sweep = overhead.one(), throughput.one()
    targets = [
        Target(
            "Seconds that the suite adds to a run",
            cost["per_run"],
            at_most=0.3,
            detail=f"mean of {cost['runs']} empty runs",
        ),
        Target(
            f"Finding and drawing ten runs among {cost['unrelated']:,} others, over the same alone",
            cost["large_store"] / cost["small_store"],
            at_most=1.2,
            detail=f"{cost['large_store']:.1f} s against {cost['small_store']:.1f} s",
        ),
        Target(
            "Throughput of two joblib workers, over a serial sweep",
            sweep["serial"] / sweep["parallel"],
            at_least=1.6,
            detail=f"{sweep['parallel']:.0f} s against {sweep['serial']:.0f} s",
        ),
    ]
    note = "Times are those of whole commands, start-up included."
    return scorecard(targets, overhead, full_size=cost["unrelated"] >= 10_000, note=note)
