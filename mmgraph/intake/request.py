"""What the user has said about the columns of an input."""

from collections.abc import Mapping
from typing import NamedTuple

from mmgraph.errors import RequestError, did_you_mean

#: Those that a user can give. ``reverse`` is the weight from v to u, and negative for no way back.
ROLES = ("u", "v", "mode", "weight", "direction", "reverse")
SKIPPED = "_"
_SYNONYMS = {"source": "u", "target": "v", "layer": "mode", "w": "weight"}
_EXAMPLES = "Write it like u,v,weight or mode,_,u,_,v or u=from_id,v=to_id,mode=line"

Layouts = Mapping[int, str]
"""What the columns hold when nothing says so, by the number of columns."""

WITH_MODES = {2: "u v", 3: "u v mode", 4: "u v mode weight"}
ONE_MODE = {2: "u v", 3: "u v weight"}


class Columns(NamedTuple):
    """Where each role is: either by position, from 0, or by column or attribute name."""

    positions: dict[str, int]
    names: dict[str, str]


class Request(NamedTuple):
    columns: Columns
    layouts: Layouts = WITH_MODES
    directed: bool | None = None
    unweighted: bool = False
    #: Whether the input is a mode already, as one of several files is.
    has_mode: bool = False

    @property
    def follows_directions(self) -> bool:
        """A direction for the whole graph overrides a column of them, unless that was named too."""
        return self.directed is None or any("direction" in given for given in self.columns)


def parse_columns(spec: str | Mapping[str, object]) -> Columns:
    """Read ``mode,_,u,_,v`` or ``u=from_id,v=to_id``, or a mapping from roles to names."""

    def refuse(cause: str, hint: str = "") -> RequestError:
        return RequestError(f"--columns {spec!r} {cause}.{hint} {_EXAMPLES}.")

    if isinstance(spec, str):
        by_name = "=" in spec
        items = spec.split(",") if "," in spec or by_name else spec.split()
        parts = [tuple(map(str.strip, item.partition("="))) for item in items]
    else:
        by_name, parts = True, [(str(role), "=", str(name)) for role, name in spec.items()]
    columns = Columns({}, {})
    for position, (word, named, name) in enumerate(parts):
        role = _SYNONYMS.get(word.lower(), word.lower())
        if bool(named) != by_name:
            raise refuse("mixes positions and names")
        if role == SKIPPED and not named:
            continue
        if role not in ROLES:
            cause = f"has {word!r}, which is not one of {', '.join(ROLES)} and _"
            raise refuse(cause, did_you_mean(word, [*ROLES, *_SYNONYMS]))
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
