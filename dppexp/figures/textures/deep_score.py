"""The deep model's loss as a score, and how frail it is."""

import pandas as pd

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.textures import sheets
from dppexp.figures.textures.sheets import ALPHA, DEEP, PS, RF, by_picture, family
from dppexp.figures.textures.verdicts import is_decided, on_each


@figure("brochard-6.8", "A synthesis by the deep model, before and after histogram matching.")
def histogram_matching(matching: Runs) -> Drawing:
    run = matching[0]
    picture, axes = style.panels(1, 3, size=(2.5, 2.8))
    titles = {"exemplar": "Observation", "raw": "Before matching", "synthesis": "After matching"}
    for panel, (image, title) in zip(axes[0], titles.items(), strict=True):
        sheets.show(panel, run, image, title)
    data = sheets.scores(matching, ["raw_score", "score", "correlation"])
    rise = "Histogram matching multiplies the deep loss", "by more than 100"
    alike = "Histogram matching hardly changes the picture", "correlation > 0.95"
    if run.unavailable:
        claims = [Claim.not_run(t, expected=e, reason=run.unavailable) for t, e in (rise, alike)]
        return Drawing(picture, data, claims)

    network, before, after = run.notes["network"], run["raw_score"], run["score"]
    for panel, loss in zip(axes[0, 1:], (before, after), strict=True):
        panel.set_xlabel(f"{style.plain(network)} loss {loss:.2e}", size="small")
    claims = [
        Claim.judge(
            rise[0],
            after > 100 * before,
            expected=rise[1],
            measured=f"{network}: {before:.2e} to {after:.2e}, or {after / before:.3g} times",
            cause=f"The descent stops at {before:.0e}, far above the source's 2e-08 on VGG-19.",
            decided=is_decided([run]),
        ),
        Claim.judge(
            alike[0],
            run["correlation"] > 0.95,
            expected=alike[1],
            measured=f"{network}: {run['correlation']:.3f}",
            decided=is_decided([run]),
        ),
    ]
    return Drawing(picture, data, claims, sheets.settings(matching))


@figure("brochard-table-6.2", "The relative deep Gram loss of each model's syntheses.")
def scores_by_model(deep_scores: Runs) -> Drawing:
    rows = by_picture(deep_scores, family)
    made = deep_scores.measured()
    network = made[0].notes["network"] if made else "network"
    data = pd.DataFrame(
        {"Picture": name}
        | {
            network if column == DEEP else column: float("nan") if run.unavailable else run["score"]
            for column, run in row.items()
        }
        for name, row in rows.items()
    )
    worst = on_each(
        "PS has the largest deep loss on each picture",
        rows,
        [PS, ALPHA, DEEP, RF],
        "score",
        lambda ps, *others: ps > max(others),
        expected=f"under {network}: PS > ALPHA, deep model, RF",
        cause="RF is short of its published filters and iterations; with more of both, its loss "
        "falls to that of PS.",
    )
    margin = on_each(
        "PS has over 4 times the deep loss of ALPHA",
        rows,
        [PS, ALPHA],
        "score",
        lambda ps, alpha: ps > 4 * alpha,
        expected=f"under {network}: PS > 4 ALPHA",
        cause="Under ResNet-50, which stands in for VGG-19, ALPHA's loss is about as high after "
        "1000 iterations as after 100, so the margin stays narrower.",
    )
    note = deep_scores[0].unavailable
    if made:
        note = f"Mean of ‖ΔG‖²/‖G‖² over the layers of {network}. {sheets.settings(deep_scores)}"
    return Drawing(style.table(data), data, [worst, margin], note)
