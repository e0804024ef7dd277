"""The test processes, and the splat."""

import numpy as np
import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.particles.panels import COX, TITLES, TURBULENT, listed, show_pattern

_THESIS_COUNTS = dict(zip(COX + TURBULENT, (1900, 2500, 2000, 1700, 3800, 13000), strict=True))


@figure("brochard-5.1", "The test processes: Cox processes on lines, and three turbulent ones.")
def processes(originals: Runs) -> Drawing:
    picture, axes = style.panels(2, 3, size=(3, 3.2))
    rows = []
    for panel, (process, count) in zip(axes.flat, _THESIS_COUNTS.items(), strict=True):
        run = originals.one(process=process, thinned_to=None)
        points = run.array("points.0")
        show_pattern(panel, points, f"{TITLES[process]}, {len(points):,} points")
        rows.append((process, len(points), run["mean_count"], count))
    data = pd.DataFrame(rows, columns=["process", "shown", "mean_count", "thesis_count"])
    claim = Claim.judge(
        "The processes have the thesis's numbers of points",
        (abs(data.mean_count / data.thesis_count - 1) < 0.15).all(),
        expected=f"within 15% of {', '.join(map(str, data.thesis_count))}",
        measured=listed(data.set_index("process").mean_count, ".0f"),
        decided=originals[0]["samples"] >= 10,
    )
    note = "The thesis gives only the numbers of points: the radii and the flows are ours."
    return Drawing(picture, data, [claim], note)


@figure("brochard-5.3", "A pattern and its Gaussian splat, an image that is smooth in the points.")
def gaussian_splat(splat: Runs) -> Drawing:
    run = splat.one()
    positions, image = run.array("positions"), run.array("image")
    picture, axes = style.panels(1, 2, size=(3.5, 3.1))
    side = (-0.5, run["pixels"] - 0.5)
    style.show_points(axes[0, 0], positions[:, ::-1], f"{len(positions)} points", side, side)
    title = f"Splat on {run['pixels']}² pixels, σ = {run['width']:g} pixel"
    shown = style.show_image(axes[0, 1], image, title, cmap="Greys", origin="lower")
    picture.colorbar(shown, label="Points per pixel", shrink=0.85)
    rows, columns = np.indices(image.shape).reshape(2, -1)
    claims = [
        Claim.judge(
            text,
            run[name] < bound,
            expected=f"relative error < {bound:g}",
            measured=f"{run[name]:.1e}",
        )
        for text, name, bound in (
            ("The gradient in the positions matches finite differences", "gradient_error", 1e-4),
            ("Whole-pixel shifts commute with the splat", "shift_error", 1e-10),
        )
    ]
    data = pd.DataFrame({"row": rows, "column": columns, "value": image.ravel()})
    return Drawing(picture, data, claims)
