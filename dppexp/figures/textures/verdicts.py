"""Claims that are tested on each picture of a figure."""

from collections.abc import Callable, Mapping

from dppexp.figures import Claim, TrackedRun
from dppexp.figures.textures.sheets import Row, side

_LEAST_SIDE = 96  # a smaller picture holds too few of its texture's features to judge a model


def on_each(
    text: str,
    rows: Mapping[str, Row],
    columns: list[str],
    score: str,
    holds: Callable[..., bool],
    *,
    expected: str,
    cause: str = "",
    cause_on: str = "",
) -> Claim:
    """Whether `holds`, given the `score` of each of the `columns`, is true of every picture.

    With `cause_on`, the `cause` is given only if that picture alone fails.
    """
    chosen = {name: [row.get(column) for column in columns] for name, row in rows.items()}
    runs = {name: [run for run in row if run] for name, row in chosen.items() if all(row)}
    if not runs:
        return Claim.not_run(text, expected=expected, reason="the overrides leave out its runs")
    everything: list[TrackedRun] = [run for row in runs.values() for run in row]
    if reason := next((run.unavailable for run in everything if run.unavailable), ""):
        return Claim.not_run(text, expected=expected, reason=reason)
    values = {name: [run[score] for run in row] for name, row in runs.items()}
    failed = [name for name, row in values.items() if not holds(*row)]
    # A comparison that holds only because every score is zero has tested nothing.
    is_tie = len(columns) > 1 and not any(map(any, values.values()))
    measured = "; ".join(
        f"{name}: {', '.join(f'{value:.3g}' for value in row)}" for name, row in values.items()
    )
    return Claim.judge(
        text,
        not failed,
        expected=expected,
        measured=measured + (f" (not on {'; '.join(failed)})" if failed and len(runs) > 1 else ""),
        cause=cause if cause and (not cause_on or failed == [cause_on]) else _set_up(everything),
        decided=is_decided(everything) and (bool(failed) or not is_tie),
    )


def _set_up(runs: list[TrackedRun]) -> str:
    """How these runs were made, for a claim whose cause of failure is not known."""
    facts = [f"our pictures at {side(runs)}² pixels"]
    for run in runs:
        facts.append(f"{run['model.iterations']} iterations")
        if run["model"] == "random_filters":
            facts.append(f"{run['model.filters']} random filters of each size")
        if run["model"] == "deep_gram" or "network" in run.notes:
            facts.append(run.notes.get("network", run.notes["model"]))
    return f"Not isolated; the set-up here is {', '.join(dict.fromkeys(facts))}."


def is_decided(runs: list[TrackedRun]) -> bool:
    return side(runs) >= _LEAST_SIDE


def no_copies(rows: Mapping[str, Row], column: str) -> Claim:
    repetitive = [
        f"{name} {run['self_copied']:.2f}"
        for name, row in rows.items()
        if (run := row.get(column)) and not run.unavailable and run["self_copied"] >= 0.1
    ]
    cause = ""
    if repetitive:
        cause = (
            "M also counts what a texture repeats by nature: one half of the observation scores "
            f"against the other ({', '.join(repetitive)})."
        )
    return on_each(
        "ALPHA does not copy the observation",
        rows,
        [column],
        "copied",
        lambda share: share < 0.1,
        expected="M < 0.1",
        cause=cause,
    )
