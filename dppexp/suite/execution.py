"""One run from start to end: the worker computes it, and this process logs it."""

import json
import shutil
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import yaml
from filelock import FileLock

from dppexp import artifacts
from dppexp.records import Measurements
from dppexp.suite import lookup, provenance
from dppexp.suite import store as tags
from dppexp.suite.nodes import Job, Node, describe
from dppexp.suite.store import Store
from dppexp.suite.supervisor import Supervisor
from dppexp.suite.worker import Request

# isort: split
from mlflow.entities import Metric, Param  # after the store has turned telemetry off

_FLUSH_SECONDS = 2


@dataclass(frozen=True)
class Task:
    """A job that is ready: all that a process needs to run it."""

    job: Job
    #: The job's study with upstream runs in place.
    study: Node
    description: str
    scale: str
    force: bool


@dataclass(frozen=True)
class Outcome:
    kind: Literal["done", "timed out", "refused", "failed"]
    message: str = ""


class _OpenRun:
    """The MLflow run of a task. It is created only once the components have been built."""

    def __init__(self, store: Store, task: Task, threads: int) -> None:
        self._store, self._task, self._threads = store, task, threads
        self._id: str | None = None
        self._metrics: list[Metric] = []
        self._flushed = time.monotonic()

    @property
    def is_open(self) -> bool:
        return self._id is not None

    def open(self) -> str:
        if self._id is None:
            job, client = self._task.job, self._store.client
            self._id = client.create_run(
                self._store.experiment_id(job.experiment, self._task.description),
                run_name=job.name[:250],
                tags={
                    tags.FORMAT: artifacts.FORMAT_VERSION,
                    tags.KIND: "study",
                    tags.IDENTITY: job.identity,
                    tags.CODE: job.code_version,
                    tags.STUDY: job.study.target,
                    tags.PROCESS: tags.this_process(),
                    "scale": self._task.scale,
                    "cpu": provenance.processor(),
                    "threads": self._threads,
                    "libraries": json.dumps(provenance.library_versions()),
                },
            ).info.run_id
            params = [Param(key, str(value)[:6000]) for key, value in job.params.items()]
            client.log_batch(self._id, params=params)
        return self._id

    def metric(self, name: str, step: int, value: float) -> None:
        self._metrics.append(Metric(name, value, int(1000 * time.time()), step))
        if time.monotonic() - self._flushed > _FLUSH_SECONDS:
            self._flush()

    def _flush(self) -> None:
        metrics, self._metrics, self._flushed = self._metrics, [], time.monotonic()
        self._store.client.log_batch(self.open(), metrics=metrics)

    def snapshot(self, path: Path) -> None:
        self._store.client.log_artifact(self.open(), str(path), "snapshots")

    def finish(self, folder: Path, seconds: float) -> None:
        scalars = artifacts.read_manifest(folder)["scalars"]
        for name, value in {"run_seconds": seconds, **scalars}.items():
            self.metric(name, 0, value)
        self._flush()
        self._store.client.log_artifacts(self.open(), str(folder))
        self._store.client.set_terminated(self.open(), "FINISHED")

    def time_out(self, folder: Path) -> None:
        limit = self._task.job.time_limit
        for kind in ("arrays", "tables", "curves", "images"):
            shutil.rmtree(folder / kind, ignore_errors=True)
        artifacts.write(folder, Measurements(notes={"machine": provenance.processor()}), {})
        self._store.client.log_artifacts(self.open(), str(folder))
        self._store.client.set_tag(self.open(), tags.STOPPED_AT, limit)
        self._store.end(self.open(), "KILLED", f"stopped at the time limit of {limit:g} s")

    def fail(self, status: str, message: str, details: str = "") -> None:
        # The store may be the very thing that failed; a later command then closes the run.
        with suppress(Exception):
            self._store.end(self.open(), status, message)
            if details:
                self._store.client.log_text(self.open(), details, "error.txt")

    def discard(self) -> None:
        if self._id is not None:
            self._store.client.set_terminated(self._id, "FAILED")
            self._store.client.delete_run(self._id)


def execute(
    task: Task,
    store: Store,
    supervisor: Supervisor,
    threads: int,
    progress: Callable[[float], None] = lambda share: None,
) -> Outcome:
    """Run `task`, unless another command has done so meanwhile."""
    job = task.job
    run = _OpenRun(store, task, job.threads or threads)
    workshop = store.scratch / "runs" / job.identity
    try:
        with FileLock(store.scratch / "locks" / job.identity):
            if not task.force and lookup.finished(store, [job]):
                return Outcome("done")
            try:
                shutil.rmtree(workshop, ignore_errors=True)
                outcome = _follow(
                    task, run, _request(task, store, workshop), supervisor, threads, progress
                )
            finally:
                shutil.rmtree(workshop, ignore_errors=True)
            if outcome.kind == "done":
                _close_other_attempts(store, job)
            return outcome
    except Exception as error:  # a full disk, or a store that is out of reach
        message = f"could not be recorded: {type(error).__name__}: {str(error).splitlines()[0]}"
        run.fail("FAILED", message)
        return Outcome("failed", message)
    except BaseException:
        if run.is_open:
            run.fail("KILLED", "interrupted")
        raise


def _request(task: Task, store: Store, workshop: Path) -> Request:
    job, folder = task.job, workshop / "files"
    folder.mkdir(parents=True)
    config: dict[str, Any] = {"study": describe(job.study), "seed": job.seed}
    text = yaml.safe_dump(config, sort_keys=False, allow_unicode=True)
    (folder / "config.yaml").write_text(text, encoding="utf-8")
    checkpoint = store.scratch / "checkpoints" / f"{job.identity}-{job.code_version}.npz"
    if task.force:
        checkpoint.unlink(missing_ok=True)
    return Request(task.study, job.seed, folder, checkpoint)


def _follow(
    task: Task,
    run: _OpenRun,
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
                    run.time_out(request.folder)
                    return Outcome("timed out", f"stopped after {job.time_limit:g} s")
                case ("refused", cause) if not job.expanded:
                    run.discard()
                    return Outcome("refused", cause)
                case ("refused" | "failed", cause, *details):
                    run.fail("FAILED", cause, *details)
                    return Outcome("failed", cause)
    raise AssertionError("the supervisor ends every run with a verdict")


def _close_other_attempts(store: Store, job: Job) -> None:
    """On a cluster nobody sees another node's process die, but holding the lock proves it."""
    for record in store.find([job.identity])[job.identity]:
        if record["status"] == "RUNNING":
            store.end(record["run_id"], "KILLED", "superseded by a later attempt")
