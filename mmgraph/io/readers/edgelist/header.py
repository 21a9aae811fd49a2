"""Tells a header from a first edge, and reads the roles of columns from their names."""

import re
from enum import Enum
from typing import NamedTuple

from mmgraph.io.readers.edgelist.sample import Row, column, is_number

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
_LETTERS = ({"u", "v"}, {"i", "j"})
_NUMBERED = r"(?i)(.*?[a-z].*?)(?:[ _.-]?[012]|[ _.-][abij])|(node|vertex)[ab]"
_PLAIN_STEMS = {"", "v", "x", "var", "col", "column", "field", "node", "vertex", "id"}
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
_DIRECTIONS = {"directed", "undirected"}


class Evidence(Enum):
    """How sure it is that a row is a header."""

    NONE = 0
    LIKELY = 1
    SURE = 2


class Named(NamedTuple):
    """The columns whose names fit a role equally well, and whether such a name is only likely."""

    places: list[int]
    likely: bool = False


def key(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def usual_ends(names: Row) -> tuple[int, int] | None:
    """The columns of a pair such as ``source`` and ``target``, or ``FromNodeId``, ``ToNodeId``."""
    keys = [re.sub(_FILLERS, "", key(name[:100])) for name in names]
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
    words = [_words(name) for name in names]
    pairs = []
    for tails, heads in _ENDS[:-1]:
        us, vs = _remainders(words, tails), _remainders(words, heads)
        pairs += [(place, vs[rest]) for rest, place in us.items() if rest in vs]
    if pairs:
        return sorted({pair for pair in pairs if pair[0] != pair[1]})
    lower = [name.lower() for name in names]
    for letters in _LETTERS:
        if letters <= set(lower):
            first, second = sorted(letters)
            return [(lower.index(first), lower.index(second))]
    stems = list(map(_stem, lower))
    return [
        (place, place + 1)
        for place, stem in enumerate(stems[:-1])
        if stem and stem == stems[place + 1] and lower[place] < lower[place + 1]
    ][:1]


def layer_ends(names: Row) -> tuple[int, int] | None:
    """The columns of a pair such as ``layer_from`` and ``layer_to``."""
    layers = [name if "layer" in name.lower() else "" for name in names]
    return next(iter(paired_ends(layers)), None)


def named(role: str, names: Row) -> Named:
    keys = list(map(key, names))
    for rank, words in enumerate(_NAMES[role]):
        if places := [place for place, word in enumerate(keys) if word in words.split()]:
            return Named(places, likely=rank == 2)
    measured = [place for place, name in enumerate(names) if re.fullmatch(_MEASURED, name)]
    return Named(measured if role == "weight" else [], likely=True)


def direction_column(names: Row, rows: list[Row]) -> int | None:
    """A column that says of each edge whether it is directed, as Gephi and GMNS have."""
    for place, name in enumerate(names):
        values = {cell.lower() for cell in column(rows, place)}
        if values and (key(name) == "directed" or (key(name) == "type" and values <= _DIRECTIONS)):
            return place
    return None


def is_placeholder(name: str) -> bool:
    """Whether a program made the name up: R's ``V3``, pandas' ``2``."""
    stem = key(name).rstrip("0123456789")
    return stem != key(name) and stem in _PLAIN_STEMS


def weigh(first: Row, rows: list[Row]) -> Evidence:
    """Whether ``first`` is the header of the rows below it."""
    if (usual := usual_ends(first)) and not any(map(is_number, first[:3])):
        names = {first[place] for place in usual}
        below = (row[place] for row in rows if row != first for place in usual if place < len(row))
        # `start end` may as well be an edge, where vertices have such names.
        return Evidence.SURE if _has_role(first) or names.isdisjoint(below) else Evidence.LIKELY
    numbered = first == [str(place) for place in range(len(first))]
    if numbered and rows and not any(is_number(cell) for row in rows for cell in row[:2]):
        return Evidence.LIKELY
    if first[:1] == [""] and _is_index(rows):
        counted = first[1:] == [str(place) for place in range(len(first) - 1)]
        if counted or not any(map(is_number, first)):
            return Evidence.SURE
    if any(cell.isdigit() or is_number(cell) for cell in first):
        return Evidence.NONE
    pair = next(iter(paired_ends(first)), None)
    ends = pair or (0, 1)
    labels = {cell for place in ends for cell in column(rows, place)}
    has_role = _has_role(first)
    if not rows or any(first[place] in labels for place in ends if place < len(first)):
        return Evidence.SURE if pair and has_role and not _recurs(first, rows) else Evidence.NONE
    over_numbers = len(rows) > 1 and any(
        (cells := column(rows, place)) and all(map(is_number, cells)) for place in range(len(first))
    )
    if has_role and not _recurs(first, rows):
        return Evidence.SURE if pair or over_numbers else Evidence.LIKELY
    if pair:
        return _weigh_pair(first[pair[0]], labels, over_numbers)
    return Evidence.LIKELY if over_numbers else Evidence.NONE


def _has_role(names: Row) -> bool:
    return any(not named(role, names).likely for role in _NAMES)


def _weigh_pair(name: str, labels: set[str], over_numbers: bool) -> Evidence:
    """``n1 n2`` is an edge if other labels look the same."""
    if stem := _stem(name.lower()):
        if any(re.fullmatch(re.escape(stem) + r"[ _.-]?(\d+|\w)", x.lower()) for x in labels):
            return Evidence.NONE
        return Evidence.SURE if over_numbers or key(stem) in _PLAIN_STEMS else Evidence.LIKELY
    if len(name) == 1 and all(len(label) == 1 and label.isalpha() for label in labels):
        return Evidence.LIKELY
    first_word = _words(name)[0]
    return Evidence.NONE if any(first_word in _words(label) for label in labels) else Evidence.SURE


def _recurs(first: Row, rows: list[Row]) -> bool:
    """Whether a name such as ``cost`` is a value in its own column too, so a mode and no name."""
    places = [place for role in _NAMES for place in named(role, first).places]
    return any(first[place] in column(rows, place) for place in places)


def _is_index(rows: list[Row]) -> bool:
    return bool(rows) and all(row and row[0].isdigit() for row in rows)


def _words(name: str) -> list[str]:
    return [word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+|\d+", name[:100])]


def _remainders(names: list[list[str]], markers: str) -> dict[tuple[str, ...], int]:
    """For each name that has one of the marker words: its other words, and its column."""
    marked = set(markers.split())
    return {
        tuple(word for word in words if word not in marked): place
        for place, words in enumerate(names)
        if marked & set(words)
    }


def _stem(name: str) -> str | None:
    match = re.fullmatch(_NUMBERED, name) if len(name) < 100 else None
    return (match[1] or match[2]) if match else None
