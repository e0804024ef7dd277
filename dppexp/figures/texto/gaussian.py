"""Figure 4.5: Gaussian syntheses."""

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.wording import listed, substitution


@figure("launay-4.5", "Exemplars above their Gaussian (ADSN) syntheses.")
def spot_noise(gaussian: Runs) -> Drawing:
    picture, axes = style.panels(2, len(gaussian), size=(2.4, 2.6))
    for (above, below), run in zip(axes.T, gaussian, strict=True):
        style.show_image(above, run.image("exemplar"), style.plain(run.notes["picture"]))
        style.show_image(below, run.image("synthesis"), f"D/σ = {run['relative_distance']:.3f}")
    axes[0, 0].set_ylabel("Exemplar")
    axes[1, 0].set_ylabel("Gaussian synthesis")

    moments = gaussian.table("moments", "label")
    gaps = (moments.measured - moments.predicted).groupby([moments.label, moments.moment])
    worst = (gaps.mean().abs() / gaps.sem()).max()
    data = gaussian.frame()[["dataset", "relative_distance"]]
    distances = data.set_index("dataset").relative_distance
    enough = gaussian[0]["samples"] >= 30
    claims = [
        Claim.judge(
            "Syntheses have the exemplar's mean and the autocorrelation of its texton",
            worst <= 4,
            expected="within 4 standard errors",
            measured=f"at most {worst:.1f}, over {gaps.ngroups} moments",
            decided=enough,
        ),
        Claim.judge(
            "Only the micro-texture is synthesised well",
            distances.argmin() == 0,
            expected="D/σ lowest for the first",
            measured=listed(distances, ".3f"),
            decided=enough,
        ),
    ]
    note = (
        f"{substitution(gaussian)} D is the sliced Wasserstein distance between the patches of "
        "synthesis and exemplar, and σ the exemplar's standard deviation."
    )
    return Drawing(picture, data, claims, note)
