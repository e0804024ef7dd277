"""The benchmark of particle descent."""

from dppexp.figures import Drawing, Runs, figure
from dppexp.figures.speed.targets import Target, scorecard


@figure("speed-particles", "An iteration of particle descent, beside 128 FFTs of its grid.")
def particle_descent(particles: Runs) -> Drawing:
    run = particles.one()
    points, side = run["points"], run["resolution"]
    floor, few, many = (
        run["fft_seconds"],
        run["few.iteration_seconds"],
        run["many.iteration_seconds"],
    )
    targets = [
        Target(
            f"An L-BFGS iteration with {points:,} points, over 128 complex64 FFTs of {side}²",
            few / floor,
            at_most=5,
            detail=f"{1e3 * few:.1f} ms against {1e3 * floor:.1f} ms",
        ),
        Target(
            f"An iteration with {10 * points:,} points, over one with {points:,}",
            many / few,
            at_most=2,
            detail=f"{1e3 * many:.1f} ms against {1e3 * few:.1f} ms",
        ),
        Target(
            "Peak memory of the whole process, GB",
            max(run["few.bytes"], run["many.bytes"]) / 1e9,
            at_most=1,
        ),
        Target(f"A whole synthesis of {points:,} points, seconds", run["few.synthesis_seconds"]),
    ]
    note = "One thread. An iteration is a whole synthesis, set-up included, over its iterations."
    return scorecard(targets, particles, full_size=(points, side) == (2000, 128), note=note)
