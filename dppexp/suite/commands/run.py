"""`dppexp run`: named experiments and their figures, or an ad-hoc sweep with its table and plot."""

import re
from argparse import Namespace
from collections.abc import Iterable, Mapping
from functools import partial

from dppexp.errors import InputError
from dppexp.runs import Runs, TrackedRun
from dppexp.suite import catalogue, targets
from dppexp.suite.commands import open_session
from dppexp.suite.console import print_table
from dppexp.suite.nodes import Job
from dppexp.suite.planning import Sweep
from dppexp.suite.plates import Plate
from dppexp.suite.session import Session


def main(options: Namespace) -> int:
    session = open_session(options)
    names = [str(name) for name in session.overrides.axes.get("experiment", [])]
    if names and "metric" in session.overrides.axes:
        raise InputError("give experiment= or metric=, not both: an experiment has its own study")
    sweeps = [] if names else session.planner.sweeps()
    by_experiment = [session.planner.plan(name) for name in names]
    jobs = [job for jobs in by_experiment for job in jobs]
    jobs += [job for sweep in sweeps for job in (*sweep.jobs, sweep.across) if job]
    session.planner.check_overrides()
    if options.cfg:
        print("".join(f"--- # {job.name}\n{job.to_yaml()}" for job in jobs), end="")
        return 0
    found = session.run(jobs)
    for sweep in sweeps:
        _print_results(sweep.jobs, found)
        _plot(session, sweep, found)
    if names:
        _draw_fed_figures(session, names, by_experiment, found)
    session.report()
    return session.exit_status


def _finished(jobs: Iterable[Job], found: Mapping[str, TrackedRun]) -> Runs:
    from dppexp.suite.lookup import runs_of

    return runs_of((job for job in jobs if job.identity in found), found)


def _print_results(jobs: list[Job], found: Mapping[str, TrackedRun]) -> None:
    if runs := _finished(jobs, found):
        keys = runs.varying()
        names = list(dict.fromkeys(name for run in runs for name in run.scalars))
        rows = [
            [run.params.get(key) for key in keys]
            + [run.scalars.get(name) for name in names]
            + [f"stopped after {run.stopped_at:g} s" if run.timed_out else ""]
            for run in runs
        ]
        print_table([*keys, *names, ""], rows)


def _plot(session: Session, sweep: Sweep, found: Mapping[str, TrackedRun]) -> None:
    inputs: list[object] = [runs := _finished(sweep.jobs, found)]
    if sweep.across:
        if sweep.across.identity not in found:
            return
        inputs.append(found[sweep.across.identity])
    if all(run.timed_out for run in runs):
        return
    plot = targets.locate(sweep.plot or "dppexp.figures.scalars.bars")[1]
    overrides = session.overrides_of(sweep.jobs)
    plate = Plate(
        id="sweep-" + re.sub(r"[^\w.-]", "-", sweep.metric),
        group="sweeps",
        caption=f"The latest ad-hoc sweep of metric={sweep.metric}.",
        scale=session.planner.scale,
        command=session.command("run", "-m", *overrides, f"metric={sweep.metric}"),
        overrides=overrides,
    )
    session.draw(plate, partial(plot, *inputs[: None if sweep.plot else 1]), runs)


def _draw_fed_figures(
    session: Session, names: list[str], plans: list[list[Job]], found: dict[str, TrackedRun]
) -> None:
    from dppexp.suite.lookup import finished

    fed = [entry for entry in catalogue.all_entries() if set(names) & {*entry.experiments.values()}]
    if not fed:
        for jobs in plans:
            _print_results(jobs, found)
    figures = catalogue.plan(session, fed)
    others = [job for job in catalogue.jobs_of(figures) if job.identity not in found]
    # A run that has just failed is not replaced by an older one.
    others = [job for job in others if job.identity not in session.outcomes]
    catalogue.draw(session, figures, found | finished(session.store, others, accept_stale=True))
