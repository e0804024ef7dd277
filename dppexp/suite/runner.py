"""Making the planned runs that the store lacks, upstream ones first."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from dppexp.machine import cores
from dppexp.suite import lookup
from dppexp.suite.console import warn
from dppexp.suite.execution import execute
from dppexp.suite.experiments import Experiment
from dppexp.suite.launching import Launcher
from dppexp.suite.nodes import Job, substitute
from dppexp.suite.progress import SweepProgress
from dppexp.suite.store import Store
from dppexp.suite.supervisor import Supervisor
from dppexp.suite.tasks import Outcome, Task

_LEAST_MINUTES = 0.002  # what logging a run costs


def with_upstream(jobs: Iterable[Job]) -> dict[str, Job]:
    """`jobs` and all that they need, by identity, each after its needs."""
    ordered: dict[str, Job] = {}

    def visit(job: Job) -> None:
        if job.identity not in ordered:
            for need in job.needs:
                visit(need)
            ordered[job.identity] = job

    for job in jobs:
        visit(job)
    return ordered


@dataclass
class Runner:
    store: Store
    launcher: Launcher
    experiments: Mapping[str, Experiment]
    scale: str
    force: bool = False
    accept_stale: bool = False
    #: What became of each run that was attempted, by identity.
    outcomes: dict[str, Outcome] = field(default_factory=dict)

    @property
    def exit_status(self) -> int:
        kinds = {outcome.kind for outcome in self.outcomes.values()}
        return 1 if "failed" in kinds else 2 if "refused" in kinds else 0

    def run(self, jobs: Iterable[Job]) -> lookup.Found:
        """The finished runs of `jobs`, old and new. Those that failed are left out."""
        self.store.close_abandoned()
        wanted = list(jobs)
        everything = with_upstream(wanted)
        found = {}
        if not self.force:
            found = lookup.finished(
                self.store, everything.values(), self.accept_stale, accept_provisional=False
            )
        missing = _missing(wanted, found)
        weights = self._weights(everything, missing)
        if (minutes := sum(weights.values())) >= 2:
            print(f"{len(missing)} runs to make: roughly {minutes:.0f} minutes on two cores.")
        reused, supervisor = len(found), Supervisor()
        try:
            with SweepProgress(weights) as progress:
                while missing:
                    ready = [
                        job
                        for job in missing.values()
                        if not any(need.identity in missing for need in job.needs)
                    ]
                    self._run_stage(ready, found, supervisor, progress)
                    for job in ready:
                        del missing[job.identity]
                    made = [job for job in ready if self.outcomes[job.identity].left_a_run]
                    found |= lookup.finished(self.store, made)
        finally:
            supervisor.stop()
            if not self.launcher.is_serial:
                self.store.close_abandoned()
        counts = Counter(self.outcomes[identity].kind for identity in weights)
        others = "".join(f", {n} {kind}" for kind, n in counts.items() if kind != "done")
        print(f"Runs: {counts['done']} computed, {reused} reused{others}.")
        return found

    def _weights(self, everything: dict[str, Job], missing: dict[str, Job]) -> dict[str, float]:
        """Expected minutes for each missing run: an equal share of its experiment's.

        Where upstream runs state no minutes of their own, the work is taken to be theirs.
        """
        sizes = Counter(job.experiment for job in everything.values())
        minutes = {name: self.experiments[name].minutes / size for name, size in sizes.items()}
        weights = {identity: minutes[job.experiment] for identity, job in everything.items()}
        for identity, job in reversed(everything.items()):
            if free := [
                need for need in job.needs if not self.experiments[need.experiment].minutes
            ]:
                share, weights[identity] = weights[identity] / len(free), 0
                for need in free:
                    weights[need.identity] += share
        return {identity: max(weights[identity], _LEAST_MINUTES) for identity in missing}

    def _run_stage(
        self, jobs: list[Job], found: lookup.Found, supervisor: Supervisor, progress: SweepProgress
    ) -> None:
        def record(job: Job, outcome: Outcome) -> None:
            is_news = outcome.kind == "failed" or outcome not in self.outcomes.values()
            if outcome.message and is_news:
                warn(f"{job.name}: {outcome.message}")
            self.outcomes[job.identity] = outcome
            progress.finish(job.identity, job.name)

        here: list[Task] = []
        launched: list[Task] = []
        for job in jobs:
            if lacking := [need for need in job.needs if need.identity not in found]:
                upstream = self.outcomes[lacking[0].identity]
                kind = "failed" if upstream.left_a_run else upstream.kind
                record(job, Outcome(kind, f"not run: it needs {lacking[0].name}"))
                continue
            study = substitute(job.study, lambda needs: lookup.runs_of(needs.jobs, found))
            description = self.experiments[job.experiment].description
            provisional = any(found[need.identity].provisional for need in job.needs)
            task = Task(job, study, description, self.scale, self.force, provisional)
            alone = self.launcher.is_serial or (job.timed and self.launcher.is_local)
            (here if alone else launched).append(task)
        if launched:
            self.launcher.launch(launched, self.store, lambda task, end: record(task.job, end))
        for task in here:

            def show(share: float, job: Job = task.job) -> None:
                progress.show(job.identity, job.name, share)

            show(0)
            record(task.job, execute(task, self.store, supervisor, cores(), show))


def _missing(jobs: Iterable[Job], found: lookup.Found) -> dict[str, Job]:
    """The jobs without a run, and what they need in turn: a finished run needs nothing."""
    missing: dict[str, Job] = {}
    for job in jobs:
        if job.identity not in found and job.identity not in missing:
            missing |= _missing(job.needs, found) | {job.identity: job}
    return missing
