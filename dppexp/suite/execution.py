"""One run from start to end: the worker computes it, and this process logs it."""

import shutil
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from filelock import FileLock

from dppexp.suite import lookup
from dppexp.suite.console import first_line
from dppexp.suite.nodes import Job
from dppexp.suite.recording import OpenRun
from dppexp.suite.store import STOPPED_AT, UNAVAILABLE, Store
from dppexp.suite.supervisor import Supervisor
from dppexp.suite.tasks import Outcome, Task
from dppexp.suite.worker import Request

_LAST_BYTES = 2**16  # with less than this free, a failure is put down to the disk


def execute(
    task: Task,
    store: Store,
    supervisor: Supervisor,
    threads: int,
    progress: Callable[[float], None] = lambda share: None,
) -> Outcome:
    """Run `task`, unless another command has done so meanwhile."""
    job = task.job
    run = OpenRun(store, task, job.threads or threads)
    workshop = store.scratch / "runs" / job.identity
    try:
        with FileLock(store.scratch / "locks" / job.identity):
            if not task.force and lookup.finished(store, [job], accept_provisional=False):
                return Outcome("done")
            shutil.rmtree(workshop, ignore_errors=True)
            try:
                request = _request(task, store, workshop)
                outcome = _follow(task, run, request, supervisor, threads, progress)
                if outcome.kind == "done":
                    _close_other_attempts(store, job)
                return outcome
            except Exception as error:  # a full disk, or a store that is out of reach
                cause = f"could not be recorded: {type(error).__name__}: {first_line(error)}"
                return _fail(run, workshop, cause)
            finally:
                shutil.rmtree(workshop, ignore_errors=True)
    except BaseException:
        if run.is_open:
            run.fail("KILLED", "interrupted")
        raise


def _request(task: Task, store: Store, workshop: Path) -> Request:
    job, folder = task.job, workshop / "files"
    folder.mkdir(parents=True)
    (folder / "config.yaml").write_text(job.to_yaml(), encoding="utf-8")
    checkpoint = store.scratch / "checkpoints" / f"{job.identity}-{job.code_version}.npz"
    if task.force:
        checkpoint.unlink(missing_ok=True)
    return Request(task.study, job.seed, folder, checkpoint)


def _follow(
    task: Task,
    run: OpenRun,
    request: Request,
    supervisor: Supervisor,
    threads: int,
    progress: Callable[[float], None],
) -> Outcome:
    job = task.job
    with closing(supervisor.run(request, job.threads or threads, job.time_limit)) as messages:
        for message in messages:
            match message:
                # Logging beside a timed study would take a core from it.
                case ("built",) if not job.timed:
                    run.open()
                case ("progress", done, total):
                    progress(done / max(total, 1))
                case ("curve", name, step, value):
                    run.metric(name, step, value)
                case ("snapshot", path):
                    run.snapshot(path)
                case ("done", seconds):
                    run.finish(request.folder, seconds)
                    request.checkpoint.unlink(missing_ok=True)
                    return Outcome("done")
                case ("timed out",):
                    cause = f"stopped at the time limit of {job.time_limit:g} s"
                    run.stop(request.folder, cause, STOPPED_AT, job.time_limit)
                    return Outcome("timed out", cause)
                case ("unavailable", cause) if not job.is_ad_hoc:
                    run.stop(request.folder, cause, UNAVAILABLE, cause)
                    return Outcome("unavailable", cause)
                case ("refused" | "unavailable", cause) if not job.expanded:
                    run.discard()
                    return Outcome("refused", cause)
                case ("refused" | "unavailable" | "failed", cause, *details):
                    return _fail(run, request.folder.parent, cause, *details)
    raise AssertionError("the supervisor ends every run with a verdict")


def _fail(run: OpenRun, workshop: Path, cause: str, details: str = "") -> Outcome:
    disk = next(folder for folder in workshop.parents if folder.exists())
    if shutil.disk_usage(disk).free < _LAST_BYTES:
        cause = f"the disk is full ({cause})"
    shutil.rmtree(workshop, ignore_errors=True)  # room to record the failure
    run.fail("FAILED", cause, details)
    return Outcome("failed", cause)


def _close_other_attempts(store: Store, job: Job) -> None:
    """On a cluster nobody sees another node's process die, but holding the lock proves it."""
    for record in store.find([job.identity])[job.identity]:
        if record["status"] == "RUNNING":
            store.end(record["run_id"], "KILLED", "superseded by a later attempt")
