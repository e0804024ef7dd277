"""Figure 4.14: how well the marked moments are regressed, on the training and the test set."""

from dppexp.figures import Claim, Drawing, Runs, figure, style
from dppexp.figures.marks import results


@figure("brochard-4.14", "Relative error of each regressed moment, in training and in test.")
def regression(learning: Runs) -> Drawing:
    data = learning.table("regression", "mark")
    data.insert(1, "moment", data.groupby("mark").cumcount())
    picture, axes = style.panels(2, 3, size=(3.5, 2.6))
    for panel, (mark, errors) in zip(axes.flat, data.groupby("mark", sort=False), strict=False):
        colour = style.colour("marks_estimated")
        panel.plot(errors.moment, 100 * errors.test, color=colour, label="test")
        panel.plot(
            errors.moment, 100 * errors.training, "--", color=style.BLACK, lw=1, label="training"
        )
        panel.set(title=results.MARKS[mark], xlabel="moment", ylabel="mean relative error (%)")
        panel.set_ylim(bottom=0)
    for panel in axes.flat[len(learning) :]:
        panel.axis("off")
    style.shared_legend(picture)

    means = data.groupby("mark", sort=False)[["training", "test"]].mean()
    ratios = means.test / means.training
    claim = Claim.judge(
        "The regression does not overfit",
        ratios.max() < 1.25,
        expected="test error < 1.25 × training error, for each mark",
        measured=f"{ratios.min():.2f} to {ratios.max():.2f} times",
        decided=results.full_size(learning[0]),
    )
    trained, tested = learning[0]["training_patterns"], learning[0]["held_out"]
    note = (
        "Moment 0 is the total mark; the others go by scale, finest first, then by angle. "
        f"{trained:,.0f} training and {tested} test patterns."
    )
    return Drawing(picture, data, [claim], note)
