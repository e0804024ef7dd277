"""A job that is ready to run, and what can become of it."""

from dataclasses import dataclass
from typing import Literal

from dppexp.suite.nodes import Job, Node


@dataclass(frozen=True)
class Task:
    """All that a process needs to run a job."""

    job: Job
    #: The job's study with upstream runs in place.
    study: Node
    description: str
    scale: str
    force: bool
    #: Some upstream run was unavailable, so the result must not be reused.
    provisional: bool


@dataclass(frozen=True)
class Outcome:
    kind: Literal["done", "timed out", "unavailable", "refused", "failed"]
    message: str = ""

    @property
    def left_a_run(self) -> bool:
        """Whether figures and downstream studies have something to read."""
        return self.kind not in ("refused", "failed")
