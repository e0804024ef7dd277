"""What the commands share: plan under the overrides, run, draw, report."""

import shlex
import traceback
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from dppexp.suite import overrides
from dppexp.suite.configs import Configs
from dppexp.suite.console import warn
from dppexp.suite.nodes import Job
from dppexp.suite.planning import Planner

if TYPE_CHECKING:
    from dppexp.figures import Drawing, TrackedRun
    from dppexp.suite.plates import Plate
    from dppexp.suite.store import Store
    from dppexp.suite.tasks import Outcome


class Session:
    """One command. Nothing is imported from MLflow, or written, until the plan has been checked."""

    def __init__(
        self,
        arguments: Sequence[str],
        config_dir: Path | None = None,
        *,
        force: bool = False,
        accept_stale: bool = False,
        output: Path | None = None,
    ) -> None:
        self.configs = Configs(config_dir)
        self.overrides = overrides.parse(arguments, self.configs.groups)
        self.planner = Planner(self.configs, self.overrides)
        self.folder = output or Path("reports") / self.planner.scale
        self._config_dir, self._force, self._accept_stale = config_dir, force, accept_stale
        #: What became of each run that was attempted, by identity.
        self.outcomes: dict[str, Outcome] = {}
        #: The figures drawn so far.
        self.plates: list[Plate] = []
        self.exit_status = 0

    @cached_property
    def store(self) -> "Store":
        from dppexp.suite.store import Store

        return Store()

    def run(self, jobs: Iterable[Job]) -> "dict[str, TrackedRun]":
        """Make what is missing of `jobs`. Gives the finished runs, by identity."""
        from dppexp.suite.launching import Launcher
        from dppexp.suite.runner import Runner

        launcher = Launcher(self.configs, self.overrides.hydra)
        planner = self.planner
        runner = Runner(
            self.store,
            launcher,
            planner.experiments,
            planner.scale,
            self._force,
            self._accept_stale,
        )
        found = runner.run(jobs)
        self.outcomes |= runner.outcomes
        self.exit_status = self.exit_status or runner.exit_status
        return found

    def overrides_of(self, jobs: Iterable[Job]) -> list[str]:
        """The overrides, as typed, that bear on `jobs`; the scale is left out."""
        from dppexp.suite.runner import with_upstream

        experiments = {job.experiment for job in with_upstream(jobs).values()}
        keys = {"seed", "threads", "time_limit"}.union(*(self.planner.keys[e] for e in experiments))
        return [text for key, text in self.overrides.typed.items() if key in keys]

    def command(self, *words: str) -> str:
        """A command line at this scale and with this config folder, quoted for a shell."""
        folder = ["--config-dir", str(self._config_dir)] if self._config_dir else []
        return shlex.join(["dppexp", *words, f"scale={self.planner.scale}", *folder])

    def draw(
        self, plate: "Plate", draw: "Callable[[], Drawing]", runs: "Sequence[TrackedRun]"
    ) -> None:
        """Draw, save and log one figure. If it fails, say so and let the others be drawn."""
        from dppexp.figures import style
        from dppexp.suite import plates
        from dppexp.suite.figure_runs import log_figure

        try:
            with style.theme():
                plate = plates.save(plate, draw(), runs, self.folder / "figures")
        except Exception:
            warn(f"{plate.id} could not be drawn:\n{traceback.format_exc(limit=-4)}")
            self.exit_status = 1
            return
        log_figure(self.store, plate, self.folder / "figures")
        self.plates.append(plate)

    def report(self) -> None:
        """Write the index of the report's folder, and say where it is."""
        from dppexp.suite.report import tally, write_index

        if not self.plates:
            return
        page = write_index(self.folder, "index.html")
        verdicts = ", ".join(f"{n} {verdict}" for verdict, n in sorted(tally(self.plates).items()))
        print(f"Figures: {len(self.plates)} drawn." + f" Claims: {verdicts}." * bool(verdicts))
        if stale := [plate.id for plate in self.plates if plate.stale]:
            warn(f"stale, since the code has changed after their runs: {', '.join(stale)}")
        print(f"Report: {page}\nDashboard: dppexp ui")
