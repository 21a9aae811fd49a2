"""What the library raises and warns."""

import importlib
import os
import sys
import warnings
from collections.abc import Iterable
from types import ModuleType

_ALL_COMPARED, _LONGEST_COMPARED, _MOST_OFFERED = 2000, 200, 3
# The packages whose name is not that of their module.
_PACKAGES = {"sklearn": "scikit-learn", "python_calamine": "python-calamine"}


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


class Notice(UserWarning):
    """Nothing is wrong, but the user should know why nothing seems to happen."""


def notify(message: str) -> None:
    warnings.warn(message, Notice, stacklevel=3)


def warn(message: str) -> None:
    warnings.warn(message, MMGraphWarning, stacklevel=3)


def did_you_mean(given: object, known: Iterable[object]) -> str:
    """A sentence that offers the nearest names, with a space before it; or nothing.

    Names that differ only in letter case come first, then similar ones, then longer ones.
    """
    import heapq
    from difflib import get_close_matches

    wanted = str(given).strip().casefold()
    spellings: dict[str, list[object]] = {}
    for name in known:
        text = str(name).casefold()
        # One slip leaves the start or the end as it was. That keeps a search of millions short.
        if len(spellings) < _ALL_COMPARED or text[:2] == wanted[:2] or text[-2:] == wanted[-2:]:
            spellings.setdefault(text, []).append(name)
    near = [wanted]
    if wanted not in spellings:
        letters = set(wanted)
        likely = heapq.nsmallest(_ALL_COMPARED, spellings, key=lambda text: len(letters ^ {*text}))
        near = get_close_matches(wanted[:_LONGEST_COMPARED], likely, _MOST_OFFERED, cutoff=0.7)
    near = near or [text for text in spellings if len(wanted) > 2 and text.startswith(wanted)]
    offers = [repr(name) for text in near for name in spellings[text]][:_MOST_OFFERED]
    return f" Did you mean {' or '.join(dict.fromkeys(offers))}?" if offers else ""


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or give the command that installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        import shlex

        name = module.partition(".")[0]
        package = _PACKAGES.get(name, name)
        absent = isinstance(error, ModuleNotFoundError) and (error.name or name).startswith(name)
        state = "is not installed" if absent else f"fails to load ({error})"
        raise MissingExtraError(
            f"this needs {package}, which {state}. Run {shlex.quote(sys.executable or 'python')} "
            f"-m pip install {package}, or pip install '.[{extra}]' in mmgraph's source folder."
        ) from error
