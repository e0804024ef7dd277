"""Spectra estimated from samples, by pooling and by averaging."""

from dppexp.figures import Claim, Drawing, Runs, figure
from dppexp.figures.pixel import panels
from dppexp.figures.wording import listed

_CONVEX, _INTRICATE = ["disc", "square"], ["two_discs", "letter"]
_OVERFIT = (
    "The descent ends below the target's own energy, so the minimum itself fits the noise: "
    "each sample gives only five pairs a lag."
)


def _medians(runs: Runs, measure: str = "overlap") -> dict[str, float]:
    return {run["spectrum"]: run[measure] for run in runs}


def _settled(runs: Runs) -> bool:
    return all(run["repetitions"] >= 5 for run in runs)


def _at_least(
    runs: Runs, text: str, bound: float, measure: str = "overlap", cause: str = ""
) -> Claim:
    values = _medians(runs, measure)
    return Claim.judge(
        text,
        all(value >= bound for value in values.values()),
        expected=f"{measure} ≥ {bound}",
        measured=listed(values) or "no such runs at this scale",
        cause=cause,
        decided=bool(runs) and _settled(runs),
    )


def _among(runs: Runs, names: list[str]) -> Runs:
    return Runs(run for run in runs if run["spectrum"] in names)


def _intricate_is_harder(runs: Runs, text: str) -> Claim:
    convex, intricate = (_medians(_among(runs, names)) for names in (_CONVEX, _INTRICATE))
    return Claim.judge(
        text,
        max(intricate.values()) < min(convex.values()),
        expected="a lower overlap",
        measured=f"{listed(intricate)} against {listed(convex)}",
        decided=_settled(runs),
    )


def _pooled(runs: Runs, claims: list[Claim]) -> Drawing:
    shapes, counts = runs.values("spectrum"), runs.values("samples")
    picture, axes = panels.sheet(len(shapes), 2 + len(counts))
    for (target, sample, *fits), shape in zip(axes, shapes, strict=True):
        row = runs.where(spectrum=shape)
        image = panels.show_spectrum(target, row[0].array("target"))
        panels.show_sample(sample, row[0].array("sample"), row[0].array("target").shape)
        for panel, run in zip(fits, row, strict=True):
            panels.show_spectrum(panel, run.array("estimate"))
    panels.label(axes, ["Target", "A sample", *(f"Estimate, J = {j}" for j in counts)], shapes)
    panels.spectrum_bar(picture, image, axes)
    note = (
        f"Each estimate is the lowest energy of {runs[0]['restarts'] + 1} starts, shifted and "
        f"reflected onto its target. The first of {runs[0]['repetitions']} repetitions is shown; "
        "claims use their median."
    )
    return Drawing(picture, runs.table("repetitions", "spectrum", "samples"), claims, note)


def _many_samples(runs: Runs) -> list[Claim]:
    return [
        _at_least(runs.where(samples=10), "Ten samples come close", 0.7, cause=_OVERFIT),
        _at_least(runs.where(samples=100), "A hundred give the shape", 0.85, cause=_OVERFIT),
    ]


@figure("launay-3.9", "Projection kernels estimated from J pooled samples.")
def projection_estimates(projections: Runs) -> Drawing:
    shown, dense = projections.where(case="shown"), projections.where(case="dense")
    single, denser = shown.where(samples=1), dense[0]["spectrum.expected_size"]
    claims = [
        _at_least(_among(single, _CONVEX), "One sample gives a convex shape", 0.7, cause=_OVERFIT),
        _at_least(dense, f"It does with {denser} points on the same grid (our control)", 0.7),
        _intricate_is_harder(single, "From one sample, intricate shapes are harder"),
    ]
    return _pooled(shown, claims + _many_samples(shown))


@figure("launay-1.8", "An intricate projection kernel estimated from J samples.")
def estimate_preview(projections: Runs) -> Drawing:
    letter = projections.where(spectrum="letter")
    return _pooled(letter, _many_samples(letter))


@figure("launay-3.10", "Kernels that are not projections, estimated from J pooled samples.")
def general_estimates(general: Runs, projections: Runs) -> Drawing:
    soft = _among(general, ["soft_disc", "soft_cross"])
    flat = general.where(spectrum="bernoulli").table("repetitions")
    alike = flat[flat.index % general[0]["repetitions"] > 0].correlation_with_first.abs().max()
    errors = _medians(soft.where(samples=100), "error")
    sharp = _medians(_among(projections.where(samples=100), ["disc", "cross"]), "error")
    claims = [
        Claim.judge(
            "Independent estimates of the Bernoulli kernel share no structure",
            alike < 0.2,
            expected="|correlation| < 0.2",
            measured=f"{alike:.2f} at most",
            decided=_settled(general),
        ),
        Claim.judge(
            "At J = 100 the soft kernels have a larger relative error than their projections",
            all(errors[f"soft_{name}"] > error for name, error in sharp.items()),
            expected="larger",
            measured=f"{listed(errors)} against {listed(sharp)}",
            decided=bool(errors) and _settled(general),
        ),
        _at_least(
            soft.where(samples=800), "At J = 800 they follow their targets", 0.7, "correlation"
        ),
    ]
    return _pooled(general, claims)


@figure("launay-3.7", "Projection kernels estimated by averaging one estimate for each sample.")
def averaged_estimates(averages: Runs) -> Drawing:
    half = (len(averages) + 1) // 2
    picture, axes = panels.sheet(half, 8, side=1.45)
    blocks = [*axes[:, :4], *axes[:, 4:]]
    for (target, sample, mean, rounded), run in zip(blocks, averages, strict=False):
        image = panels.show_spectrum(target, run.array("target"))
        panels.show_sample(sample, run.array("sample"), run.array("target").shape)
        panels.show_spectrum(mean, run.array("estimate"))
        panels.show_spectrum(rounded, run.array("rounded"))
        target.set_ylabel(run["spectrum"].replace("_", " "))
    panels.label(axes, 2 * ["Target", "A sample", "Mean estimate", "Rounded"])
    panels.spectrum_bar(picture, image, axes)
    convex = _among(averages, ["disc", "square", "ellipse"])
    claims = [
        _at_least(convex, "Averaging gives convex shapes", 0.8),
        _intricate_is_harder(averages, "Intricate shapes are harder"),
    ]
    note = (
        f"Means of {averages[0]['samples']} estimates. The first of "
        f"{averages[0]['repetitions']} repetitions is shown; claims use their median."
    )
    return Drawing(picture, averages.table("repetitions", "spectrum"), claims, note)
