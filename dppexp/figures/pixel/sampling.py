"""Samples, repulsion and equivalent kernels."""

import pandas as pd
from matplotlib.figure import Figure

from dppexp.figures import Claim, Drawing, Runs, TrackedRun, figure, style
from dppexp.figures.pixel import panels

_NAMES = {"thomas": "Thomas", "bernoulli": "Bernoulli", "pixel_dpp": "Projection DPP"}
_CONDITIONED = "Thomas and Bernoulli patterns are conditioned on their number of points."


def _exceeds(regularity: Runs, measure: str, larger: str, smaller: str) -> Claim:
    first, second = (regularity.one(case=c).table("draws")[measure] for c in (larger, smaller))
    text = f"is larger for {_NAMES[larger]} than for {_NAMES[smaller]}"
    return Claim.exceeds(f"The {measure.replace('_', ' ')} {text}", first, second, ".4f")


@figure("launay-1.2", "A clustered, an independent and a determinantal pattern of equal size.")
def three_patterns(regularity: Runs) -> Drawing:
    picture, axes = style.panels(1, 3, size=(2.7, 2.85))
    for panel, run in zip(axes[0], regularity, strict=True):
        style.show_points(panel, run.array("points"), _NAMES[run["case"]])
    claims = [
        _exceeds(regularity, "mean_neighbour_distance", "pixel_dpp", "bernoulli"),
        _exceeds(regularity, "mean_neighbour_distance", "bernoulli", "thomas"),
    ]
    note = f"{regularity[0]['count']} points each, on the unit torus. {_CONDITIONED}"
    return Drawing(picture, regularity.table("draws", "case"), claims, note)


@figure("launay-3.1", "The Bernoulli process and the projection on a disc of frequencies.")
def two_extremes(portraits: Runs, regularity: Runs) -> Drawing:
    picture, axes = style.panels(2, 3, size=(2.3, 2.65))
    for row, name, case in zip(
        axes, ("bernoulli", "disc"), ("bernoulli", "pixel_dpp"), strict=True
    ):
        run = portraits.one(spectrum=name)
        kernel = panels.show_kernel(row[0], run.array("kernel"))
        spectrum = panels.show_spectrum(row[1], run.array("spectrum"))
        style.show_points(row[2], regularity.one(case=case).array("points"))
    panels.label(axes, ["Kernel", "Spectrum", "Sample"], ["Bernoulli", "Projection"])
    panels.bar_below(picture, kernel, axes[:, 0], "Re C / C(0)")
    panels.bar_below(picture, spectrum, axes[:, 1], panels.SPECTRUM)
    disc = portraits.one(spectrum="disc")
    claims = [
        Claim.judge(
            "Every sample of the projection has as many points as it has frequencies",
            disc["smallest_size"] == disc["largest_size"] == disc["spectrum.expected_size"],
            expected=f"{disc['spectrum.expected_size']}",
            measured=f"{disc['smallest_size']:.0f} to {disc['largest_size']:.0f} "
            f"in {disc['draws']} samples",
        ),
        _exceeds(regularity, "mean_neighbour_distance", "pixel_dpp", "bernoulli"),
        _exceeds(regularity, "largest_hole", "bernoulli", "pixel_dpp"),
    ]
    data = regularity.table("draws", "case").query("case != 'thomas'")
    note = f"The Bernoulli sample is conditioned on having {regularity[0]['count']} points too."
    return Drawing(picture, data, claims, note)


def _mid_run(run: TrackedRun) -> Figure:
    picture, ((kernel, spectrum, density, sample),) = style.panels(1, 4, size=(2.3, 3.2))
    points, stage, law = run.array("sample"), run["stage"], run.array("density")
    for panel, image, title, text in [
        (kernel, panels.show_kernel(kernel, run.array("kernel")), "Kernel", "Re C / C(0)"),
        (spectrum, panels.show_spectrum(spectrum, run.array("spectrum")), "Spectrum", "Ĉ"),
        (
            density,
            panels.show_levels(density, law * law.size, law.max() * law.size),
            f"Density of point {stage + 1}",
            "Over the uniform density",
        ),
    ]:
        panel.set_title(title)
        panels.bar_below(picture, image, panel, text)
    panels.show_sample(sample, points, law.shape)
    sample.set(title="Sample", anchor="S")  # level with the panels that have a colour bar
    density.scatter(*points[:stage].T[::-1], s=12, color=style.RED, label="Earlier points")
    density.scatter(
        *points[stage, ::-1], s=80, marker="*", color="black", edgecolor="white", lw=0.5,
        label="Next point",
    )  # fmt: skip
    picture.legend(loc="lower right", bbox_to_anchor=(0.97, 0.03))
    return picture


def _tiny(text: str, value: float) -> Claim:
    return Claim.judge(text, abs(value) < 1e-10, expected="error < 1e-10", measured=f"{value:.1e}")


@figure("launay-3.2", "Sampling a projection: each point digs a hole shaped like the kernel.")
def sampling_step(portraits: Runs) -> Drawing:
    run = portraits.one(spectrum="ellipse")
    claims = [
        _tiny("The density (3.14) sums to 1", run["density_sum"] - 1),
        _tiny("It vanishes at the points already chosen", run["density_at_points"]),
        _tiny("The second point's density follows g(x − X₁)", run["second_density_error"]),
    ]
    note = "The Fourier vectors have norm 1, which (3.12) leaves out."
    return Drawing(_mid_run(run), pd.DataFrame([run.scalars]), claims, note)


@figure("launay-3.3", "Directional hard core: frequencies on a vertical line, one point to a row.")
def hard_core(portraits: Runs) -> Drawing:
    run = portraits.one(spectrum="line")
    claims = [
        _tiny("The density vanishes on the rows already occupied", run["density_on_rows"]),
        Claim.judge(
            "No row ever holds two points",
            run["most_in_a_row"] == 1,
            expected="1 at most",
            measured=f"{run['most_in_a_row']:.0f} at most in {run['draws']} samples",
        ),
    ]
    return Drawing(_mid_run(run), pd.DataFrame([run.scalars]), claims)


@figure("launay-3.6", "Three spectra that define one process, and a fourth that does not.")
def equivalent_kernels(equivalents: Runs) -> Drawing:
    run = equivalents.one()
    picture, axes = panels.sheet(1, 4, side=2)
    for panel, name in zip(axes[0], ("original", "shifted", "reflected", "mirrored"), strict=True):
        image = panels.show_spectrum(panel, run.array(name))
    panels.label(axes, ["Spectrum", "Shifted", "Reflected through 0", "Mirrored: another law"])
    panels.spectrum_bar(picture, image, axes)
    error = max(run["shifted_error"], run["reflected_error"])
    claim = Claim.judge(
        f"{run['minors']} random principal minors of orders 1 to 5 agree",
        error < 1e-8,
        expected="relative error < 1e-8",
        measured=f"{error:.1e}; {run['mirrored_error']:.1e} for the mirror image",
    )
    return Drawing(
        picture, pd.DataFrame([run.scalars]), [claim], "The mirror image is our control."
    )
