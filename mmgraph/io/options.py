"""The checked reading options that every reader is given."""

from typing import NamedTuple

from mmgraph.errors import RequestError
from mmgraph.storage.table import DEFAULT_MODE

ROLES = ("u", "v", "mode", "weight")
SKIPPED = "_"
_SYNONYMS = {"source": "u", "target": "v", "layer": "mode", "w": "weight"}
_EXAMPLES = "Write it like u,v,weight or mode,_,u,_,v or u=from_id,v=to_id,mode=line"


class Columns(NamedTuple):
    """Where each role is: either by position, from 0, or by column or attribute name."""

    positions: dict[str, int]
    names: dict[str, str]


class ReadOptions(NamedTuple):
    #: Bytes of memory.
    budget: int
    threads: int = 1
    columns: Columns | None = None
    encoding: str | None = None
    #: Applied to the table afterwards; a reader only needs it to tell it from a column separator.
    mode_separator: str | None = None
    #: If not None, it replaces the table's direction afterwards.
    directed: bool | None = None
    #: The weights are dropped afterwards, so a reader need not parse them.
    unweighted: bool = False
    #: Whether this file is one of several.
    several: bool = False
    #: What to call the mode of a file that names none.
    default_mode: str = DEFAULT_MODE


def parse_columns(spec: str) -> Columns:
    """Read ``mode,_,u,_,v`` or ``u=from_id,v=to_id``."""

    def refuse(cause: str) -> RequestError:
        return RequestError(f"--columns {spec!r} {cause}. {_EXAMPLES}.")

    columns = Columns({}, {})
    items = spec.split(",") if "," in spec or "=" in spec else spec.split()
    for position, item in enumerate(items):
        word, named, name = (part.strip() for part in item.partition("="))
        role = _SYNONYMS.get(word.lower(), word.lower())
        if bool(named) != ("=" in spec):
            raise refuse("mixes positions and names")
        if role == SKIPPED and not named:
            continue
        if role not in ROLES:
            raise refuse(f"has {word!r}, which is not one of u, v, mode, weight and _")
        if role in columns.positions or role in columns.names:
            raise refuse(f"has {role} twice")
        if not named:
            columns.positions[role] = position
        elif name:
            columns.names[role] = name
        else:
            raise refuse(f"gives no name for {role}")
    if not columns.names and not {"u", "v"} <= columns.positions.keys():
        raise refuse("must place both u and v")
    return columns
