"""`dppexp list`: experiments, figures and components, one a line, its name first."""

from argparse import Namespace
from collections.abc import Iterator

from dppexp.suite.configs import Configs
from dppexp.suite.console import print_table


def _experiments(configs: Configs) -> Iterator[tuple[str, str]]:
    for name in sorted(configs.experiments):
        yield name, configs.read_experiment(name).get("description", "")


def _figures(configs: Configs) -> Iterator[tuple[str, str]]:
    from dppexp.suite.catalogue import all_entries

    return ((entry.id, f"[{entry.group}] {entry.caption}") for entry in all_entries())


def _components(configs: Configs) -> Iterator[tuple[str, str]]:
    for group, options in configs.groups.items():
        yield from ((f"{group}={option}", configs.summary(group, option)) for option in options)


def main(options: Namespace) -> int:
    configs = Configs(options.config_dir)
    listings = {"experiments": _experiments, "figures": _figures, "components": _components}
    for kind in [options.kind] if options.kind else listings:
        print_table(
            ["", ""], ((name, " ".join(text.split())) for name, text in listings[kind](configs))
        )
    return 0
