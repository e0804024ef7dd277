"""From experiments and overrides to the list of runs, all checked before any starts."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import NonNegativeInt, PositiveFloat, PositiveInt, TypeAdapter, ValidationError

from dppexp.errors import InputError
from dppexp.released.keys import IDLE_KEYS
from dppexp.runs import varying
from dppexp.suite.config import targets
from dppexp.suite.config.command import Command
from dppexp.suite.config.configs import Configs
from dppexp.suite.config.experiments import OWN_KEYS, Experiment, combinations
from dppexp.suite.config.options import Options
from dppexp.suite.config.overrides import Overrides, merges
from dppexp.suite.console import warn
from dppexp.suite.planning import advice, inference
from dppexp.suite.planning.binding import Binding, Expand
from dppexp.suite.planning.code.versions import code_version
from dppexp.suite.planning.nodes import Job, Needs, Node, walk, with_upstream
from dppexp.suite.planning.plan import Plan, PlannedFigure, Sweep
from dppexp.suite.planning.settings import COMMON_KEYS, RunConfig, Sources

_COMMON_TYPES: dict[str, TypeAdapter[Any]] = {
    "seed": TypeAdapter(NonNegativeInt),
    "threads": TypeAdapter(PositiveInt | None),
    "time_limit": TypeAdapter(PositiveFloat | None),
}


class Planner:
    """Plans the runs of experiments and sweeps under one command's options."""

    def __init__(self, options: Options, configs: Configs | None = None) -> None:
        self._options = options
        self.configs = configs or Configs(options.config_dir)
        self._command = Command(options.overrides, self.configs)
        self.overrides, self.scale = self._command.overrides, self._command.scale
        self._sources = Sources(self.configs, self.scale)
        #: For each experiment planned, upstream ones included: its file, and the keys it takes.
        self.experiments: dict[str, Experiment] = {}
        self.keys: dict[str, set[str]] = {}
        self._plans: dict[str, list[Job]] = {}
        self._open: list[str] = []
        self._written: dict[str, list[str]] = {}

    def experiment(self, name: str, fixed: Mapping[str, Any] | None = None) -> list[Job]:
        """The runs of a named experiment, with some keys `fixed` by a run that needs them."""
        fixed = dict(fixed or {})
        if name in self._open:
            raise InputError(f"experiments need each other: {' -> '.join([*self._open, name])}")
        if (key := repr((name, fixed))) not in self._plans:
            if name not in self.experiments:
                self.experiments[name] = Experiment.load(self.configs, name, self.scale)
            experiment = self.experiments[name]
            asked = self._command.over_experiments.then(_single(fixed))
            self._open.append(name)
            try:
                self._plans[key] = self._jobs(experiment, self._command.rows(experiment), asked)
            finally:
                self._open.pop()
        return self._plans[key]

    def sweeps(self) -> list[Sweep]:
        """The runs of an ad-hoc sweep, by metric. What a user's own file implies is added."""
        axes, defaults, inferred = self.overrides.axes, self.configs.defaults.choices, {}
        for group in ("dataset", "kernel"):
            is_open = f"{group}.path" in axes and group not in axes
            if is_open and not advice.takes(self.configs, group, defaults.get(group), "path"):
                inferred[group] = inference.reader(group, self._paths(f"{group}.path"))
        inferred |= inference.for_selection(axes)
        found = self._sweeps(inferred)
        is_idle = "dataset" in axes and not any("dataset" in keys for keys in self.keys.values())
        if is_idle and (users := inference.users_of_the_dataset(self.configs, axes)):
            inferred |= users
            found = self._sweeps(users)
        if inferred:
            words = " ".join(f"{group}={option}" for group, option in inferred.items())
            reads = inferred.keys() - {"selector"} and inferred.get("dataset") != "digits"
            warn(f"added {words}" + ", so that the runs read your data" * bool(reads))
        return found

    def _paths(self, key: str) -> list[Path]:
        """The files that the command gives for `key`."""
        given = {name: axis[0] for name, axis in self.overrides.axes.items() if "." not in name}
        config = self._config(Experiment(""), given, {})
        trees = (config.tree | {"_value_": path} for path in self.overrides.axes[key])
        return [Path(str(config.resolve(("_value_",), tree))).expanduser() for tree in trees]

    def _sweeps(self, added: Mapping[str, str]) -> list[Sweep]:
        for group, option in added.items():
            self.overrides.put(group, [option], f"{group}={option}")
        for planned in (self.experiments, self.keys, self._plans):
            planned.clear()
        found = []
        for metric in self.overrides.axes.get(
            "metric", [self.configs.defaults.choices.get("metric")]
        ):
            asked = Overrides().then(self.overrides, without=("scale", "experiment"))
            asked.put("metric", [metric], f"metric={metric}")
            name = f"sweeps/{metric}"
            experiment = Experiment(name, f"Ad-hoc sweeps of metric={metric}")
            self.experiments[name] = experiment
            jobs = self._jobs(experiment, [_single({"metric": metric})], asked)
            config = self._config(experiment, next(combinations(asked)), asked.typed)
            content, across = config.tree["metric"], None
            if content.get("_across_"):
                binding = Binding(config, self._upstream)
                across = self._job(experiment, binding, binding.across(Needs((*jobs,))))
                across = replace(across, title="across the sweep")
            found.append(Sweep(str(metric), jobs, across, content.get("_plot_")))
        return found

    def freeze(
        self,
        jobs: Iterable[Job],
        sweeps: Sequence[Sweep] = (),
        figures: Sequence[PlannedFigure] = (),
    ) -> Plan:
        """The plan that makes `jobs`, and reports on `sweeps` and `figures`."""
        jobs = tuple(jobs)
        everything = with_upstream(jobs).values()
        names = {job.experiment for job in (*jobs, *everything)}
        hydra = self._command.launcher(
            [experiment for name, experiment in self.experiments.items() if name in names],
            has_timed_runs=any(job.timed for job in everything),
        )
        return Plan(
            self._options,
            self.configs,
            replace(self.overrides, hydra=hydra),
            self.scale,
            jobs,
            tuple(sweeps),
            tuple(figures),
            dict(self.experiments),
            {name: frozenset(keys) for name, keys in self.keys.items()},
        )

    def check_overrides(self) -> None:
        """Refuse an override that changed none of the runs planned so far."""
        is_sweep = any(name.startswith("sweeps/") for name in self.keys)
        asked = self.overrides if is_sweep else self._command.over_experiments
        used = set().union(*self.keys.values())
        for (name, key), reason in IDLE_KEYS.items():
            if name in self.keys and key in asked.axes and key not in used:
                warn(f"{key} changes nothing in {name}: {reason}")
                used.add(key)
        self._check_used(asked.axes, used, list(self.keys))

    def _check_used(self, keys: Iterable[str], used: set[str], names: list[str]) -> None:
        for key in keys:
            if key not in used and key not in (*COMMON_KEYS, "experiment"):
                who = (
                    names[0].replace("sweeps/", "metric=") if len(names) == 1 else "what was asked"
                )
                raise advice.unused(self.configs, who, key, used)

    def _upstream(self, name: str, fixed: dict[str, Any]) -> Needs:
        return Needs(tuple(self.experiment(name, fixed)))

    def _config(
        self, experiment: Experiment, settings: Mapping[str, Any], typed: Mapping[str, str]
    ) -> RunConfig:
        config = RunConfig(self._sources, experiment, settings, typed)
        self._command.check_composition(experiment, config.composition)
        return config

    def _jobs(
        self, experiment: Experiment, rows: Iterable[Overrides], asked: Overrides
    ) -> list[Job]:
        jobs: dict[Any, Job] = {}
        own_keys: set[str] = set()
        is_new = experiment.name not in self.keys
        used = self.keys.setdefault(experiment.name, self._command.read_by_hydra(experiment))
        for row in rows:
            grid = row.then(asked)
            own_keys |= grid.axes.keys() - asked.axes.keys() - self._command.default_keys
            try:
                for settings in combinations(grid):
                    for job in self._expand(experiment, settings, grid.typed):
                        jobs.setdefault((job.identity, repr(job.params)), job)
            except targets.NeedsBrackets as error:
                raise advice.brackets(error, asked.typed) from None
        if not jobs:
            raise InputError(
                f"{experiment.name} has no run at scale={self.scale}: a grid key is empty"
            )
        # If the command chose other options than the file's, its keys may rightly go unused.
        chosen = (asked.axes[group][0] for group in asked.axes.keys() & self.configs.groups.keys())
        if all(map(merges, chosen)):
            self._check_used(sorted(own_keys), used, [experiment.name])
            if is_new and (idle := [k for k in self._top_level_keys(experiment) if k not in used]):
                warn(f"experiment {experiment.name} sets {', '.join(idle)}, which no run uses")
        keys = varying([job.params for job in jobs.values()])
        shown = sorted(
            dict.fromkeys([*keys, *asked.axes]), key=lambda k: k not in self.configs.groups
        )
        return [
            replace(job, label=self._label(job, keys), title=self._label(job, shown))
            for job in jobs.values()
        ]

    def _top_level_keys(self, experiment: Experiment) -> list[str]:
        """The top-level keys that a plain experiment's own file sets."""
        if not experiment.is_plain:
            return []
        if experiment.name not in self._written:
            known = (*OWN_KEYS, *COMMON_KEYS, "defaults", "hydra")
            content = self.configs.read_experiment(experiment.name)
            self._written[experiment.name] = [key for key in content if key not in known]
        return self._written[experiment.name]

    def _label(self, job: Job, keys: list[str]) -> str:
        bare = ("case", *self.configs.groups)
        shown = [(key, job.params[key]) for key in keys if job.params.get(key) is not None]
        return ", ".join(str(value) if key in bare else f"{key}={value}" for key, value in shown)

    def _expand(
        self, experiment: Experiment, settings: dict[str, Any], typed: Mapping[str, str]
    ) -> Iterator[Job]:
        binding = Binding(self._config(experiment, settings, typed), self._upstream)
        try:
            yield self._job(experiment, binding, binding.study())
        except Expand as several:
            others = {key: value for key, value in settings.items() if key != several.key}
            for value in several.values:
                jobs = self._expand(experiment, others | {several.key: value}, typed)
                yield from (replace(job, expanded=True) for job in jobs)

    def _job(self, experiment: Experiment, binding: Binding, study: Node) -> Job:
        common = {key: _common_value(key, binding.common(key)) for key in _COMMON_TYPES}
        case = binding.common("case")
        used = self.keys[experiment.name]
        used.update(k for k in binding.config.settings if k not in COMMON_KEYS and binding.takes(k))
        used.update(
            k for k in self._top_level_keys(experiment) if k not in used and binding.takes(k)
        )
        used.update(binding.used)
        params = {"case": case, **binding.used, "seed": common["seed"]}
        if common["threads"]:
            params["threads"] = common["threads"]
        nodes = [part for part in walk(study) if isinstance(part, Node)]
        for node in nodes:  # a file's name says more than the name of the option that reads it
            files = [value for value in node.arguments.values() if isinstance(value, Path)]
            if files and node.role == "dataset":
                params[node.role] = files[0].name
        needs = (job for part in walk(study) if isinstance(part, Needs) for job in part.jobs)
        return Job(
            study,
            experiment=experiment.name,
            params={key: value for key, value in params.items() if value is not None},
            code_version=code_version(
                (targets.defining_module(node.target) for node in nodes),
                (job.code_version for job in needs),
            ),
            scale=self.scale,
            description=experiment.description,
            timed=getattr(targets.locate(study.target)[1], "is_timed", False),
            choices=binding.config.composition.overrides,
            **common,
        )


def _single(settings: Mapping[str, Any]) -> Overrides:
    """An axis of one value for each setting."""
    axes = {key: [value] for key, value in settings.items()}
    return Overrides(axes, typed={key: f"{key}={value}" for key, value in settings.items()})


def _common_value(key: str, value: Any) -> Any:
    try:
        return _COMMON_TYPES[key].validate_python(value)
    except ValidationError as error:
        raise InputError(f"{key}={value}: {error.errors()[0]['msg'].lower()}") from None
