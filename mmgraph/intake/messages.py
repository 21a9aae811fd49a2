"""Where a fault lies, and how its remedy is spelled for whoever gave the input."""

import re
from collections.abc import Iterable
from itertools import islice
from typing import Literal, NamedTuple

from mmgraph.errors import InputError, warn

_SHOWN = 60
_LISTED = 12


class Place(NamedTuple):
    file: str | None = None
    line: int | None = None
    #: What this input calls the things that have roles.
    noun: str = "column"
    #: How its roles are chosen: by ``--columns``, by ``columns=``, or by ``mode=`` and the like.
    style: Literal["option", "keyword", "arguments"] = "option"

    def at(self, line: int | None) -> "Place":
        return self._replace(line=line)

    def error(self, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, self.file, self.line)

    def warn(self, cause: str, remedy: str) -> None:
        warn(str(self.error(cause, remedy)))

    def columns(self, spec: str) -> str:
        """What to type for a choice such as ``weight=km``."""
        if self.style == "arguments":
            role, _, name = spec.partition("=")
            return f"{role}={name!r}"
        if self.style == "keyword":
            return f"columns={spec!r}"
        return f"--columns {spec if re.fullmatch(r'[A-Za-z0-9_,=.-]+', spec) else quoted(spec)}"

    @property
    def undirected(self) -> str:
        return "--undirected" if self.style == "option" else "directed=False"


def quoted(text: str, spelled_out: bool = False) -> str:
    """Text from a file, short and safe enough for a message."""
    return (ascii if spelled_out else repr)(text if len(text) <= _SHOWN else text[:_SHOWN] + "...")


def listed(names: Iterable[str]) -> str:
    shown = list(map(quoted, islice(filter(None, names), _LISTED + 1)))
    return ", ".join(shown[:_LISTED]) + (", ..." if len(shown) > _LISTED else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
