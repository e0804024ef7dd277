"""The plots of ad-hoc sweeps with `metric=contact` and `metric=copying`."""

from textwrap import fill

from dppexp.figures import Drawing, Runs, TrackedRun, style


def contact_functions(runs: Runs) -> Drawing:
    """Every run's mean contact function, with the range of its patterns."""
    picture, axes = style.panels(size=(7.4, 4))
    panel, finished = axes[0, 0], runs.measured()
    colours = style.palette(map(_name, finished))
    for run in finished:
        table, colour = run.table("contact"), colours[_name(run)]
        panel.plot(table.r, table["mean"], color=colour, label=style.plain(fill(_name(run), 36)))
        panel.fill_between(table.r, table.lowest, table.highest, color=colour, alpha=0.2, lw=0)
    modelled = [run.table("contact") for run in finished if "sup_error" in run.scalars]
    for index, table in enumerate(modelled):
        label = None if index else "observation"
        panel.plot(table.r, table.observation, ":", color=style.colour("observation"), label=label)
    panel.set(xlabel="Radius r", ylabel="Contact function $H_s(r)$")
    picture.legend(loc="outside right center")
    return Drawing(picture, runs.table("contact", "label"), note="Bands span a run's patterns.")


def syntheses(runs: Runs) -> Drawing:
    """Each run's observation above its first synthesis, with the copy scores."""
    finished, across = runs.measured(), 4
    bands = max(1, -(-len(finished) // across))
    picture, axes = style.panels(2 * bands, max(1, min(across, len(finished))), size=(3.1, 3.3))
    slots = axes.reshape(bands, 2, -1).transpose(0, 2, 1).reshape(-1, 2)
    for (above, below), run in zip(slots, finished, strict=False):
        window, chance = run.array("window"), run.scalars.get("independent_score")
        title = style.plain(fill(_name(run), 32))
        style.show_points(above, run.array("observation"), title, *window)
        score = f"Copy score {run['synthesis_score']:.2f}"
        score += "" if chance is None else f" (chance: {chance:.2f})"
        style.show_points(below, run.array("points"), score, *window)
        above.set_ylabel("Observation")
        below.set_ylabel("Synthesis")
    for unused in slots[len(finished) :].flat:
        unused.axis("off")
    note = "The copy score is the peak correlation with the observation over all shifts."
    return Drawing(picture, runs.table("scores", "label"), note=note)


def _name(run: TrackedRun) -> str:
    return run.label or str(run.params.get("model") or run["process"])
