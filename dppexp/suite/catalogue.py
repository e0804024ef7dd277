"""The registered figures: choosing them by name, planning their runs, drawing them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from dppexp.errors import unknown
from dppexp.figures import registry
from dppexp.figures.registry import Entry
from dppexp.runs import TrackedRun
from dppexp.suite.console import warn
from dppexp.suite.nodes import Job
from dppexp.suite.plates import Plate
from dppexp.suite.session import Session

#: Benchmarks want an idle machine, so they are made only when named.
_ON_REQUEST = ("speed",)


@dataclass(frozen=True)
class PlannedFigure:
    entry: Entry
    #: For each parameter of the figure's function, the runs that it will receive.
    jobs: dict[str, list[Job]]


def all_entries() -> list[Entry]:
    return [entry for group in registry.groups() for entry in registry.entries(group)]


def select(names: Sequence[str]) -> list[Entry]:
    """The figures that groups and ids name; with no name, the whole catalogue."""
    groups = registry.groups()
    chosen: dict[str, Entry] = {}
    for name in names or [group for group in groups if group not in _ON_REQUEST]:
        if name in groups:
            chosen |= {entry.id: entry for entry in registry.entries(name)}
        elif name in (by_id := {entry.id: entry for entry in all_entries()}):
            chosen[name] = by_id[name]
        else:
            raise unknown("group or figure", name, [*groups, *by_id])
    return list(chosen.values())


def plan(session: Session, entries: Sequence[Entry]) -> list[PlannedFigure]:
    figures = [
        PlannedFigure(entry, {key: session.planner.plan(e) for key, e in entry.experiments.items()})
        for entry in entries
    ]
    session.planner.check_overrides()
    return figures


def jobs_of(figures: Sequence[PlannedFigure]) -> Iterator[Job]:
    return (job for figure in figures for jobs in figure.jobs.values() for job in jobs)


def draw(
    session: Session, figures: Sequence[PlannedFigure], found: Mapping[str, TrackedRun]
) -> list[PlannedFigure]:
    """Draw the figures whose runs are all `found`, and give back the others."""
    from dppexp.suite.lookup import runs_of

    incomplete = []
    for figure in figures:
        jobs, entry = list(jobs_of([figure])), figure.entry
        if any(job.identity not in found for job in jobs):
            incomplete.append(figure)
            continue
        overrides = session.overrides_of(jobs)
        command = session.command("reproduce", entry.id, *overrides)
        plate = Plate(
            entry.id, entry.group, entry.caption, session.planner.scale, command, overrides
        )
        inputs = {key: runs_of(jobs, found) for key, jobs in figure.jobs.items()}
        session.draw(plate, partial(entry.draw, **inputs), runs_of(jobs, found))
    if incomplete:
        ids = [figure.entry.id for figure in incomplete]
        groups = dict.fromkeys(figure.entry.group for figure in incomplete)
        overrides = session.overrides_of(jobs_of(incomplete))
        command = session.command("reproduce", *(ids if len(ids) < 5 else groups), *overrides)
        warn(f"runs are missing for {', '.join(ids)}. Make them with:\n  {command}")
    return incomplete
