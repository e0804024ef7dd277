"""Speed and memory of the point-pattern library."""

import math

from dppexp.figures import Drawing, Runs, TrackedRun, figure
from dppexp.figures.speed.targets import Target, scorecard

_STATISTICS = {
    "k": "Ripley's K up to 1000 neighbours",
    "spectrum": "Spectrum in 128 rings",
    "rips": "Rips diagram",
    "alpha": "Alpha diagram",
}


@figure("speed-spatial", "Point patterns against spatstat and ripser, and at growing sizes.")
def pattern_costs(spatstat: Runs, rips: Runs, pattern_growth: Runs) -> Drawing:
    holes = rips[0]
    targets = [
        *_against_spatstat(spatstat[0]),
        Target(
            f"Rips holes of {holes['points']} points: uncut ripser's time over ours",
            holes["peer_seconds"] / holes["seconds"],
            at_least=50,
            detail=f"{holes['peer_seconds']:.3g} s and {holes['seconds']:.3g} s",
        ),
        Target(
            "Largest difference between the two diagrams",
            holes["gap"],
            at_most=1e-7,
            detail=f"{holes['holes']:.0f} holes; ripser rounds to float32",
        ),
    ]
    for run in pattern_growth:
        name, few, many = _STATISTICS[run["statistic"]], run["few_seconds"], run["many_seconds"]
        targets += [
            Target(
                f"{name}: exponent of the time, {run['few']:,} to {run['many']:,} points",
                math.log(many / few) / math.log(run["many"] / run["few"]),
                at_most=1.3,
                detail=f"{few:.3g} s and {many:.3g} s",
            ),
            Target(f"{name}: peak GB of the process", run["bytes"] / 1e9, at_most=2),
        ]
    note = "spatstat keeps 99% of the intensity, and we keep 99.9%. Linear growth has exponent 1."
    return scorecard(targets, rips, full_size=holes["points"] >= 1000, note=note)


def _against_spatstat(run: TrackedRun) -> list[Target]:
    text = f"Gaussian DPP of {run['intensity']:g} points: spatstat's time over ours"
    if run.unavailable:
        return [Target(text, math.nan, at_least=80, detail=run.unavailable)]
    peer = run["peer_seconds"]
    return [
        Target(
            f"{text}, on {threads}",
            peer / run[key],
            at_least=80,
            detail=f"{peer:.3g} s ({run.notes['peer']}) and {run[key]:.3g} s",
        )
        for threads, key in (("all threads", "seconds"), ("one thread", "one_thread_seconds"))
    ]
