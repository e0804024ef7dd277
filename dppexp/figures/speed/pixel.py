"""The benchmark of pixel DPP samplers."""

from dppexp.figures import Drawing, Runs, figure
from dppexp.figures.speed.targets import Target, scorecard


@figure("speed-pixel", "Sampling a pixel DPP: the pooled sampler against Launay's Algorithm 4.")
def pixel_samplers(pixel: Runs) -> Drawing:
    run = pixel.one()
    points, side, large = run["points"], run["side"], run["large_side"]

    def against_pooled(text: str, name: str, **bound: float) -> Target:
        seconds, pooled = run[f"{name}_seconds"], run["pooled_seconds"]
        detail = f"{seconds:.3g} s against {pooled:.3g} s"
        return Target(text, seconds / pooled, bound.get("at_least"), bound.get("at_most"), detail)

    peak, entries = run["large_bytes"], large**2 * points
    targets = [
        against_pooled(
            f"Speed-up over Algorithm 4 with matrix products, {points} points on {side}²",
            "spectral",
            at_least=12,
        ),
        against_pooled("Speed-up over Algorithm 4 with FFTs", "spectral_fft"),
        against_pooled(f"Time on {large}² over time on {side}²", "large", at_most=2),
        Target(
            f"Peak memory on {large}², in bytes for each pixel and point",
            peak / entries,
            at_most=0.1,
            detail=f"{peak / 1e6:.0f} MB; Algorithm 4 needs {16 * entries / 1e9:.1f} GB",
        ),
    ]
    return scorecard(targets, pixel, full_size=(points, side, large) == (1000, 128, 1024))
