"""What the library raises and warns."""

import importlib
import os
import warnings
from collections.abc import Iterable
from itertools import islice
from types import ModuleType

_MOST_COMPARED = 20_000


class MMGraphError(Exception):
    """The base of every error that mmgraph raises for bad input or a bad request."""


class InputError(MMGraphError, ValueError):
    """The data is at fault. Reads as ``file:line: cause. Remedy.``"""

    def __init__(
        self,
        cause: str,
        remedy: str = "",
        file: str | os.PathLike[str] | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(cause, remedy, file, line)
        self.cause = cause
        self.remedy = remedy
        self.file = None if file is None else os.fspath(file)
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        text = f"{self.cause}. {self.remedy}." if self.remedy else f"{self.cause}."
        return f"{place}: {text}" if place else text


class LimitError(InputError):
    """The work would pass a limit of size, range or memory."""


class RequestError(MMGraphError, ValueError):
    """The arguments are at fault, or do not suit this graph."""


class NegativeCycleError(MMGraphError, ValueError):
    """Some distances do not exist, since ``cycle`` has a negative length in ``mode``."""

    def __init__(self, message: str, mode: object, cycle: tuple[object, ...]) -> None:
        super().__init__(message, mode, cycle)
        self.mode = mode
        self.cycle = cycle

    def __str__(self) -> str:
        return self.args[0]


class OutputError(MMGraphError):
    """A result could not be written."""


class ClusterError(MMGraphError):
    """A Dask cluster could not be reached, or failed."""


class MissingExtraError(MMGraphError, ImportError):
    """The feature needs an optional dependency that is not installed."""


class MMGraphWarning(UserWarning):
    """The input was read, but perhaps not as its author meant."""


def warn(message: str) -> None:
    warnings.warn(message, MMGraphWarning, stacklevel=3)


def did_you_mean(given: object, known: Iterable[object]) -> str:
    """A sentence that offers the nearest names, with a space before it; or nothing.

    A name that differs only in letter case comes first.
    """
    from difflib import get_close_matches

    wanted = str(given).strip().casefold()
    spellings: dict[str, object] = {}
    for name in known:
        spellings.setdefault(str(name).casefold(), name)
    if wanted in spellings:
        return f" Did you mean {spellings[wanted]!r}?"
    near = get_close_matches(wanted, islice(spellings, _MOST_COMPARED), n=3, cutoff=0.7)
    return f" Did you mean {' or '.join(repr(spellings[name]) for name in near)}?" if near else ""


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"this needs {module.partition('.')[0]}, which is not installed. Install the "
            f"'{extra}' extra: run pip install '.[{extra}]' in mmgraph's source folder."
        ) from error
