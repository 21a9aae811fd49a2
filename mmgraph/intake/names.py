"""What the name of a column or an attribute says about its role."""

import re
from typing import NamedTuple

from mmgraph.intake.values import Row

# The names of the two ends, from the most telling down.
_ENDS = (
    ("source src", "target tgt trg dst dest destination sink"),
    ("from", "to"),
    ("origin orig", "destination dest dst target"),
    ("sender", "receiver recipient"),
    ("subject", "object"),
    ("parent", "child"),
    ("start", "end"),
    ("von quelle van origen origine origem", "nach ziel naar destino destination destinazione"),
    # Which of these is the first end depends on the field, so the order of the columns decides.
    ("head tail", "head tail"),
)
_FILLERS = r"^(node|vertex)|(node|vertex)?(id|index|name|label)?$"
_LETTERS = ({"u", "v"}, {"i", "j"}, {"a_node", "b_node"}, {"anode", "bnode"})
_NUMBERED = r"(?i)(.*?[a-z].*?)(?:[ _.-]?[012]|[ _.-][abij])|(node|vertex)[ab]"
PLAIN_STEMS = {"", "v", "x", "var", "col", "column", "field", "node", "vertex", "id"}
_END_STEMS = {"node", "vertex", "participant", "interactor", "entity"}
# For each role: its own name, the usual ones, and those that are only likely.
_NAMES = {
    "mode": (
        "mode layer",
        "modes modeid modename layerid layername relation predicate edgetype",
        "line route airline carrier network relationship type kind",
    ),
    "weight": ("weight", "weights edgeweight w wt length len distance dist cost", ""),
}
_MEASURED = r"(?i)(weight|length|distance|cost)[^a-z].*"
# Too vague to act on, and too telling to pass over in silence whatever the values are.
_HINTS = {
    "mode": {"interaction", "interactiontype"},
    "weight": {"value", "time", "duration", "km", "miles", "minutes", "seconds"},
}
_DIRECTED = {"directed", "isdirected", "isdirect"}
_ONE_WAY = r"(is)?(oneway|dir|dirflag|direction|directionality|orientation)"
_TWO_WAY = r"(is)?(twoway|bothways|bidir\w*|undirected|mutual|symmetric|reciprocal|arrows)"
_BACK = ("reverse", "rev", "backward", "back")
ROW_IDS = {"", "id", "index", "row", "edgeid", "linkid", "unnamed0", "indexlevel0"}
_DRAWING = {
    *("r", "g", "b", "a", "x", "y", "z", "alpha", "opacity", "size", "width", "thickness", "fill"),
    *("style", "shape", "visible", "labelvisible", "selected", "graphics", "curved", "font"),
}
_DATES = {"year", "month", "day", "date", "datetime", "timestamp", "since", "created"}
_VERTEX_LISTS = {"", "x", "u", "v", "vertice", "station", "stop", "value", "item", "unnamed0"}
_COORDINATES = (
    {"x", "y"},
    {"latitude", "longitude"},
    *({"lat", w} for w in ("lon", "long", "lng")),
)


class Named(NamedTuple):
    """The columns whose names fit a role equally well, and whether such a name is only likely."""

    places: list[int]
    likely: bool = False


def key(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def usual_ends(names: Row) -> tuple[int, int] | None:
    """The columns of a pair such as ``source`` and ``target``, or ``FromNodeId``, ``ToNodeId``."""
    keys = list(map(_end_key, names))
    for tails, heads in _ENDS:
        us = [place for place, word in enumerate(keys) if word in tails.split()]
        vs = [
            place for place, word in enumerate(keys) if word in heads.split() and [place] != us[:1]
        ]
        if us and vs:
            return us[0], vs[0]
    return None


def paired_ends(names: Row) -> list[tuple[int, int]]:
    """Pairs such as ``from_stop`` and ``to_stop``; or else ``u`` and ``v``, ``id1`` and ``id2``."""
    split = [words(name) for name in names]
    pairs = []
    for tails, heads in _ENDS[:-1]:
        us, vs = _remainders(split, tails), _remainders(split, heads)
        pairs += [(place, vs[rest]) for rest, place in us.items() if rest in vs]
    if pairs:
        return sorted({pair for pair in pairs if pair[0] != pair[1]})
    lower = [name.lower() for name in names]
    for letters in _LETTERS:
        if letters <= set(lower):
            first, second = sorted(letters)
            return [(lower.index(first), lower.index(second))]
    stems = list(map(stem, lower))
    # Each end may be followed by its own columns, or a relation may stand between the two.
    return [
        (place, place + gap)
        for gap in (1, 2)
        for place, shared in enumerate(stems[:-gap])
        if shared and shared == stems[place + gap] and lower[place] < lower[place + gap]
        if gap == 1 or key(shared) in _END_STEMS
    ][:1]


def ends_by_name(names: Row) -> list[tuple[int, int]]:
    """The pairs whose names fit the ends equally well."""
    return [usual] if (usual := usual_ends(names)) else paired_ends(names)


def is_only_an_end(name: str) -> bool:
    """``source`` and ``node1`` mean nothing else, but ``from`` may be a date, ``toll_1`` a toll."""
    numbered = stem(name.lower())
    plain = numbered is not None and key(numbered) in PLAIN_STEMS
    return plain or _end_key(name) in ("source", "src", "u", "i")


def layer_ends(names: Row) -> tuple[int, int] | None:
    """The columns of a pair such as ``layer_from`` and ``layer_to``."""
    layers = [name if "layer" in name.lower().replace("player", "") else "" for name in names]
    return next(iter(paired_ends(layers)), None) if any(layers) else None


def named(role: str, names: Row) -> Named:
    """For the mode or the weight."""
    keys = list(map(key, names))
    for rank, usual in enumerate(_NAMES[role]):
        if places := [place for place, word in enumerate(keys) if word in usual.split()]:
            return Named(places, likely=rank == 2)
    if role == "mode":
        return Named([], likely=True)
    return Named(
        [p for p, name in enumerate(names) if name and re.fullmatch(_MEASURED, name)], True
    )


def is_own_name(role: str, name: str) -> bool:
    return key(name) in _NAMES[role][0].split()


def hints_at(role: str, name: str) -> bool:
    return key(name) in _HINTS[role] or bool(named(role, [name]).places)


def says_directed(name: str) -> bool:
    """Whether true in such a column means a directed edge."""
    return key(name) in _DIRECTED


def hints_at_direction(name: str, directed: bool) -> bool:
    """A directed graph that marks its one-way edges lists the others twice, so nothing is lost."""
    pattern = _TWO_WAY if directed else f"{_ONE_WAY}|{_TWO_WAY}"
    return says_directed(name) or re.fullmatch(pattern, key(name)) is not None


def forward_name(name: str) -> str | None:
    """The key of ``cost``, for ``reverse_cost`` or ``cost_back``."""
    if glued := re.fullmatch(r"(?:r|rev|reverse)(cost|length|weight)", key(name)):
        return glued[1]
    parts = words(name)
    others = [word for word in parts if word not in _BACK]
    return "".join(others) if 0 < len(others) < len(parts) else None


def is_id(name: str) -> bool:
    parts = words(name)
    return key(name) in ROW_IDS or "id" in parts or parts[-1:] in (["key"], ["index"], ["osmid"])


def is_date(name: str) -> bool:
    return not _DATES.isdisjoint(words(name))


def heads_vertices(name: str) -> bool:
    """Whether this is a usual header of a column of vertices, or one that a program made up."""
    stripped = _end_key(name).removesuffix("s")
    ends = {word for pair in _ENDS for side in pair for word in side.split()}
    return stripped in ends | _VERTEX_LISTS or key(name) in ("v1", "column1", "column0", "0")


def is_drawing(name: str) -> bool:
    return key(name) in _DRAWING


def is_placeholder(name: str) -> bool:
    """Whether a program made the name up: R's ``V3``, pandas' ``2``, Arrow's ``f2``."""
    start = key(name).rstrip("0123456789")
    return start != key(name) and (start in PLAIN_STEMS or start in ("f", "c"))


def describes_vertices(names: Row) -> bool:
    """Such as ``nodeID nodeX nodeY``, ``Id Label``, or ``city lat lon``."""
    keys = [key(name[:100]) for name in names]
    kind = next((w for w in ("node", "vertex", "layer") if keys and keys[0].startswith(w)), "")
    prefix = kind or (keys[0].removesuffix("id") if keys and keys[0].endswith("id") else "")
    first, *others = [word.removeprefix(prefix) for word in keys] or [""]
    if first in others or not others:
        return False
    named_so = first in ("id", "index", "name", "label", *[""] * bool(kind))
    located = any(pair <= set(others) for pair in _COORDINATES)
    if named_so and (kind or not prefix):
        all_of_kind = bool(kind) and all(word.startswith(kind) for word in keys)
        fits = located or all_of_kind or others[0] in ("label", "name")
    else:
        fits = located and (set(others[:2]) in _COORDINATES[1:] or others[0] == "name")
    return fits and not ends_by_name(names)


def words(name: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+|\d+", name[:100])]


def stem(name: str) -> str | None:
    """``gene`` for ``gene_1`` or ``gene_a``."""
    match = re.fullmatch(_NUMBERED, name) if len(name) < 100 else None
    return (match[1] or match[2]) if match else None


def _end_key(name: str) -> str:
    return re.sub(_FILLERS, "", key(name[:100]))


def _remainders(names: list[list[str]], markers: str) -> dict[tuple[str, ...], int]:
    """For each name that has one of the marker words: its other words, and its column."""
    marked = set(markers.split())
    return {
        tuple(word for word in name if word not in marked): place
        for place, name in enumerate(names)
        if marked & set(name)
    }
