"""The subcommands. Each has `main(options) -> exit status`, and is imported only when used."""

from argparse import Namespace

from dppexp.suite.session import Session


def open_session(options: Namespace, *overrides: str) -> Session:
    """The session of a command line, with the command's own `overrides` before the user's."""
    return Session(
        [*overrides, *options.overrides],
        options.config_dir,
        force=getattr(options, "force", False),
        accept_stale=getattr(options, "accept_stale", False),
        output=getattr(options, "output", None),
    )
