"""From one run's config to its study: each parameter is filled by name, and checked."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import is_dataclass
from inspect import Parameter
from pathlib import Path
from typing import Any

from dppexp.errors import InputError, unknown
from dppexp.suite.config import targets
from dppexp.suite.config.overrides import Deleted, Whole, merges, short_key
from dppexp.suite.planning.interpolation import Place, is_interpolation
from dppexp.suite.planning.nodes import Needs, Node, describe, walk
from dppexp.suite.planning.settings import RunConfig, found, is_supplied, replaced

_DIRECTIVES = {"_target_", "_partial_", "_expand_", "_plot_", "_across_", "_name_"}
_REFERENCE = re.compile(r"\$\{(\w[\w.]*)\}")
_SIMPLE = (int, float, str, bool, type(None), tuple)

#: Plans an upstream experiment with some of its keys fixed.
Upstream = Callable[[str, dict[str, Any]], Needs]


class Expand(Exception):
    """A setting stands for several values, such as a folder for its files."""

    def __init__(self, key: str, values: list[Any]) -> None:
        self.key, self.values = key, values


class Binding:
    """The study of one run. It notes which keys the study takes, and their values.

    A value comes with its place in the config, or with None once it has been resolved.
    """

    def __init__(self, config: RunConfig, upstream: Upstream) -> None:
        self.config, self._upstream = config, upstream
        self._tree, self._groups = config.tree, config.groups
        #: Every key that an override could have changed, with its value.
        self.used: dict[str, Any] = {}
        #: Where the value of each of these keys was found.
        self._sources: dict[str, tuple[Any, Place | None]] = {}
        self._components: dict[str, Any] = {}
        self._read: set[Place] = set()
        self._interpolated: dict[Place, Any] = {}

    def study(self) -> Node:
        return self._node(self._tree[self.config.study], "", (self.config.study,))

    def across(self, runs: Needs) -> Node:
        """The study that reads all the `runs` of a sweep."""
        place = (self.config.study, "_across_")
        return self._node({**found(self._tree, place), "runs": runs}, "", place)

    def common(self, key: str) -> Any:
        """The value of a top-level key that every run takes."""
        value = self._tree.get(key)
        self._read.add((key,))
        return self._interpolate((key,)) if is_interpolation(value) else value

    def takes(self, key: str) -> bool:
        """Whether the setting or top-level key `key` reaches the study. Ask after `study`."""
        if key in self.used:
            return True
        if key in self.config.chosen and key not in self._tree:
            # Its option writes elsewhere, by `# @package`, and tells the runs apart all the same.
            self.used[key] = describe(self.config.chosen[key])
            return True
        places = self.config.places.get(key, [(key,)] if key in self._tree else [])
        for place in places:
            is_inside = any(place[: end + 1] in self._read for end in range(len(place)))
            if is_inside or self._is_referred_to(place):
                if short_key(key) not in self.used and key in self.config.settings:
                    value = self.config.settings[key]
                    shown = self.config.resolve(place) if is_interpolation(value) else value
                    self.used[key] = None if isinstance(value, Deleted) else describe(shown)
                return True
        return False

    def _is_referred_to(self, place: Place) -> bool:
        """Whether another value at `place` would change an interpolation that was resolved."""
        if not self._interpolated:
            return False
        try:
            changed = replaced(self._tree, place, "another value")
        except (LookupError, TypeError, AttributeError):  # a later override removed it
            return False
        try:
            now = self._interpolated.items()
            return any(repr(self.config.resolve(at, changed)) != repr(value) for at, value in now)
        except InputError:
            return True

    def _node(self, content: Mapping[str, Any], key: str, place: Place | None) -> Node:
        """The study (`key` empty) or the component at `key`."""
        where = f"{key or 'metric'}={content['_name_']}" if "_name_" in content else key or "study"
        if "_target_" not in content:
            raise InputError(f"{where}: {unknown('key', '_target_', content)}: it needs a _target_")
        directives = {
            name: self._directive(content[name], _inside(place, name))
            for name in content.keys() & _DIRECTIVES - {"_across_"}
        }
        target, partial = directives["_target_"], bool(directives.get("_partial_"))
        parameters = targets.parameters(target)
        for name in sorted(map(str, content.keys() - _DIRECTIVES - parameters.keys())):
            raise InputError(f"{where}: {unknown('key', name, parameters)}")
        arguments, values = {}, {}
        for name, parameter in parameters.items():
            path, inner = f"{key}.{name}" if key else name, _inside(place, name)
            is_group, is_required = name in self._groups, parameter.default is parameter.empty
            if is_supplied(name):
                continue
            if name in content:
                value = self._value(content[name], self._shown(path), inner, parameter)
            elif self._is_emptied(name, inner, parameter, partial):
                value = self._value(None, path, inner, parameter)
            elif partial and is_required:
                continue
            elif name in self._tree and not partial:
                value = self._top_level(name, parameter)
                if value is None and is_group and is_required:
                    raise InputError(f"{where} needs a {name}: add {name}=NAME")
            elif is_required:
                if not is_group:
                    raise InputError(f"{where} needs a value: add {path}=VALUE")
                raise InputError(f"{where} needs a {name}: add {name}=NAME")
            elif all(isinstance(part, _SIMPLE) for part in walk(parameter.default)):
                value = self._value(self._default(parameter), path, None, parameter)
            else:
                continue
            if inner in self.config.deleted:
                self._read.add(inner)
            values[name] = value
            if not (targets.is_added(parameter) and value == parameter.default):
                arguments[name] = value
        for name, lister in directives.get("_expand_", {}).items():
            path, listed = f"{key}.{name}" if key else name, _listed(lister, name, values)
            if values[name] is None and len(listed) == 1 and listed != [None]:  # it was detected
                arguments[name] = self.used[path] = listed[0]
            elif listed != [values[name]]:
                raise Expand(path, listed)
        role = key.rpartition(".")[2] or "study"
        return Node(target, role, arguments, content.get("_name_"), partial)

    def _directive(self, value: Any, place: Place | None) -> Any:
        if place is None:
            return value
        self._read.add(place)
        return self._interpolate(place) if is_interpolation(value) else value

    def _shown(self, path: str) -> str:
        """`metric.size` keeps its long name where it was set apart from the top-level `size`."""
        longer = f"metric.{path}"
        is_apart = longer in self.config.settings and (path,) not in self.config.places[longer]
        return longer if is_apart else path

    def _is_emptied(
        self, name: str, place: Place | None, parameter: Parameter, partial: bool
    ) -> bool:
        """Whether `~` deleted the key of a parameter for which None means "not given"."""
        is_deleted = place in self.config.deleted or (
            (name,) in self.config.deleted and not partial
        )
        has_no_default = parameter.default is None or parameter.default is parameter.empty
        return is_deleted and has_no_default and targets.takes_none(parameter.annotation)

    def _default(self, parameter: Parameter) -> Any:
        if not is_interpolation(parameter.default):
            return parameter.default
        self._note_references(parameter.default)
        return self.config.resolve(
            (parameter.name,), self._tree | {parameter.name: parameter.default}
        )

    def _top_level(self, name: str, parameter: Parameter) -> Any:
        if name not in self._groups:
            return self._value(self._tree[name], name, (name,), parameter)
        if name not in self._components:
            untyped = parameter.replace(annotation=Any, default=parameter.empty)
            self._components[name] = self._value(self._tree[name], name, (name,), untyped)
            if merges(self._components[name]):
                raise InputError(f"{name} has keys but no _target_: add {name}=NAME")
        return self._components[name]

    def _value(self, source: Any, key: str, place: Place | None, parameter: Parameter) -> Any:
        self._sources[key] = source, place
        self.used.setdefault(key, None)  # a component is listed before its arguments
        value, annotation = self._resolve(source, key, place), parameter.annotation
        if isinstance(value, Node):
            self.used[key] = value.option or value.target.rpartition(".")[2]
        elif not any(isinstance(part, Node | Needs) for part in walk(value)):
            if "???" in walk(value):
                raise InputError(f"{key} needs a value: add {key}=VALUE")
            if isinstance(value, dict) and is_dataclass(parameter.default):
                raise InputError(
                    f"{key} is a {type(parameter.default).__name__}: give its _target_"
                )
            if targets.names_file(value, annotation):
                value = Path(str(value)).expanduser()
                if not value.exists():
                    raise InputError(f"{key}: no such file or folder: {value}")
            value = targets.checked(key, value, annotation)
            if isinstance(value, Path) and not targets.takes_path(annotation):
                value = str(value)
            self.used[key] = describe(value)
        return value

    def _resolve(self, value: Any, key: str, place: Place | None) -> Any:
        if place is not None:
            self._read.add(place)
            if is_interpolation(value):
                self._note_references(value)
                return self._resolve(self._interpolate(place), key, None)
        if isinstance(value, list):
            items: Iterable[tuple[Any, Any]] = enumerate(value)
            return [self._resolve(item, f"{key}.{i}", _inside(place, i)) for i, item in items]
        if not isinstance(value, dict):
            return value
        if "_runs_" in value:
            name = self._directive(value["_runs_"], _inside(place, "_runs_"))
            return self._upstream(name, self._fixed(value.get("with", ())))
        if "_target_" in value or "_name_" in value:
            return self._node(value, key, place)
        return {k: self._resolve(v, f"{key}.{k}", _inside(place, k)) for k, v in value.items()}

    def _interpolate(self, place: Place) -> Any:
        if place not in self._interpolated:
            self._interpolated[place] = self.config.resolve(place)
        return self._interpolated[place]

    def _note_references(self, text: str) -> None:
        """A key that an interpolation names is one of the run's parameters."""
        for name in _REFERENCE.findall(text):
            is_known = name in self._groups or name.startswith("scale.") or name in self.used
            if not is_known and (
                short_key(name) == name or short_key(name) not in self.config.settings
            ):
                with suppress(InputError):  # resolving the text itself gives the better message
                    probe = self._tree | {"_value_": f"${{{name}}}"}
                    self.used[name] = self.config.resolve(("_value_",), probe)

    def _fixed(self, keys: Iterable[str]) -> dict[str, Any]:
        """The settings that give an upstream experiment this run's seed and values of `keys`."""
        settings, fixed = self.config.settings, {}
        if "seed" in settings or self._tree.get("seed") != self.config.default_seed:
            fixed["seed"] = self.common("seed")
        pinned = {key: self._pinned(key) for key in keys}
        for key in (key for key in settings if key.partition(".")[0] in pinned):
            fixed[key] = self._setting(key)
        return fixed | pinned

    def _setting(self, key: str) -> Any:
        value, places = self.config.settings[key], self.config.places.get(key)
        return self._final(value, places[0]) if places and not merges(value) else value

    def _pinned(self, key: str) -> Any:
        settings = self.config.settings
        if key in self.config.chosen and self.config.is_as_its_file(key):
            value = settings[key]
        elif key in self._groups and key in self._tree:
            value = self._tree[key]
            self._read.add((key,))
        elif key in settings and not merges(settings[key]):
            value = self._setting(key)
        elif key in self._sources:
            value = self._final(*self._sources[key])
        elif key in self._tree:
            value = self._final(self._tree[key], (key,))
        else:
            raise InputError(f"with: {unknown('key', key, [*settings, *self._tree])}")
        shown = settings[key] if key in self.config.chosen else value
        if isinstance(shown, dict):
            shown = shown.get("_name_", shown)  # an option goes by its name
        self.used.setdefault(key, None if isinstance(shown, Deleted) else describe(shown))
        return Whole(value) if isinstance(value, dict) else value

    def _final(self, value: Any, place: Place | None) -> Any:
        has_interpolation = any(map(is_interpolation, walk(value)))
        return self._interpolate(place) if place and has_interpolation else value


def _listed(lister: str, name: str, values: Mapping[str, Any]) -> list[Any]:
    """What the argument `name` stands for. A lister names the others after a `*`."""
    wanted = targets.parameters(lister).values()
    others = {
        p.name: values[p.name] for p in wanted if p.kind is p.KEYWORD_ONLY and p.name in values
    }
    return list(targets.locate(lister)[1](values[name], **others))


def _inside(place: Place | None, step: Any) -> Place | None:
    return None if place is None else (*place, step)
