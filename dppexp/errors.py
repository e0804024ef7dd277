"""The error for a user's mistake, as opposed to a fault of the program."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The command line prints its message, without a traceback, and exits with 2."""


class Unavailable(InputError):
    """Something optional is not installed; the message says what to install.

    In a named experiment this fails nothing: the figure is told, and the run is tried again later.
    """


def unknown(kind: str, name: object, choices: Iterable[str]) -> InputError:
    """The error for a name that is not among `choices`, with the nearest valid one.

    >>> print(unknown("sampler", "thining", ["spectral", "thinning"]))
    unknown sampler 'thining'; did you mean 'thinning'?
    """
    valid = sorted(choices)
    nearest = get_close_matches(str(name), valid, n=1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"choose from: {', '.join(valid)}"
    return InputError(f"unknown {kind} {name!r}; {hint}")
