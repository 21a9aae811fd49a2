"""Names the columns and attributes that got no role, if one could have changed the answer."""

import re
from collections.abc import Mapping
from itertools import islice

from mmgraph.intake import names, values
from mmgraph.intake.messages import Place, listed, quoted
from mmgraph.intake.request import Request
from mmgraph.intake.values import Column, Fields

# With so few edges, values that never repeat could still be modes.
_FEW_ROWS = 6
_MOST_JUDGED = 100
_MOST_LETTERS = 2000
_KEY = r"""[{,] ?["']([^"']*+)["'] ?:"""
_EFFECTS = {"mode": "as one mode", "weight": "without weights"}


def report_unused(
    fields: Fields,
    places: Mapping[str, int],
    request: Request,
    place: Place,
    directed: bool,
    decorated: bool,
) -> None:
    """``decorated`` edges may have attributes that only say how to draw them."""
    free = [
        (name, column)
        for at, (name, column) in enumerate(zip(fields.names, fields.columns, strict=True))
        if name and at not in places.values() and not (decorated and _draws(name, column))
    ]
    # Whoever names both ends has looked at the others.
    chosen = {"u", "v"} <= request.columns.names.keys()
    nested = {name: keys for name, cells in free[:_MOST_JUDGED] if (keys := _inner_names(cells))}
    for name, keys in () if chosen else nested.items():
        _report_nested(name, keys, places, request, place)
    free = [(name, column) for name, column in free if name not in nested]
    ways = {name: role for name, cells in free if (role := _way_role(name, cells, directed))}
    if ways and not {"direction", "reverse"} & places.keys():
        settled = request.directed is False or (chosen and request.directed)
        if not settled and place.style != "arguments":
            _report_direction(*next(iter(ways.items())), bool(directed or request.directed), place)
    free = [(name, column) for name, column in free if name not in ways][:_MOST_JUDGED]
    ends = fields.columns[places["u"]], fields.columns[places["v"]]
    could_be: dict[str, list[str]] = {}
    if "mode" not in places and not request.has_mode:
        could_be["mode"] = [n for n, cells in free if _could_be_mode(n, cells, ends, fields.whole)]
    if "weight" not in places and not request.unweighted:
        could_be["weight"] = [n for n, cells in free if _could_be_weight(n, cells, fields.whole)]
    for role, found in could_be.items():
        found[:] = [name for name in found if not chosen or names.is_own_name(role, name)]
        found.sort(key=lambda name: not names.hints_at(role, name))
    if could_be := {role: found for role, found in could_be.items() if found}:
        unused = [name for name, _ in free if any(name in found for found in could_be.values())]
        choices = (place.columns(f"{role}={found[0]}") for role, found in could_be.items())
        place.warn(
            f"ignoring the {place.noun}{'s' * (len(unused) > 1)} {listed(unused)}, so the graph is "
            f"read {' and '.join(map(_EFFECTS.__getitem__, could_be))}",
            f"To use one, give {' or '.join(choices)}; to use none, {_silence(could_be, place)}",
        )


def _inner_names(cells: Column) -> list[str]:
    """The keys of cells such as ``{"weight": 3}``."""
    texts = (cell[:_MOST_LETTERS] for cell in islice(cells, _MOST_JUDGED) if cell[:1] == "{")
    return list(dict.fromkeys(key for text in texts for key in re.findall(_KEY, text)))


def _report_nested(
    name: str, keys: list[str], places: Mapping[str, int], request: Request, place: Place
) -> None:
    wanted = {"mode": not request.has_mode, "weight": not request.unweighted}
    missing = [role for role in wanted if wanted[role] and role not in places]
    found = [key for key in keys if any(names.hints_at(role, key) for role in missing)]
    if "direction" not in places and request.directed is None:
        found += [key for key in keys if names.hints_at_direction(key, directed=False)]
    if found:
        place.warn(
            f"ignoring {listed(found)} inside the {place.noun} {quoted(name)}",
            f"To use one, make it a separate {place.noun}; to use none, "
            f"{_silence(dict.fromkeys(_EFFECTS), place)}",
        )


def _silence(roles: Mapping[str, object], place: Place) -> str:
    if place.style == "arguments":
        return " and ".join(f"{role}=None" for role in roles)
    if list(roles) == ["weight"]:
        return "give --unweighted" if place.style == "option" else "give unweighted=True"
    return (
        "name u and v" if place.noun == "column" else f"give {place.columns('u=source,v=target')}"
    )


def _report_direction(name: str, role: str, directed: bool, place: Place) -> None:
    every = "one-way" if directed else "two-way"
    confirm = "name u and v and give --directed" if directed else f"give {place.undirected}"
    place.warn(
        f"ignoring the {place.noun} {quoted(name)}, which could hold directions, so every edge "
        f"is {every}",
        f"To use it, give {place.columns(f'{role}={name}')}; to confirm, {confirm}",
    )


def _draws(name: str, cells: Column) -> bool:
    """Edges are often coloured by their mode, but then the colours have names."""
    if names.key(name) in ("color", "colour"):
        return not all(cell.isalpha() for cell in cells if cell)
    return names.is_drawing(name)


def _way_role(name: str, cells: Column, directed: bool) -> str | None:
    """The role of a column that seems to tell one way from the other."""
    forward = names.forward_name(name)
    if forward and names.hints_at("weight", forward):
        return "reverse"
    return "direction" if names.hints_at_direction(name, directed) and any(cells) else None


def _could_be_mode(name: str, cells: Column, ends: tuple[Column, Column], whole: bool) -> bool:
    distinct, rows = len(set(cells)), len(cells)
    if whole and distinct == 1:
        return rows == 1 and names.hints_at("mode", name)
    if names.hints_at("mode", name):
        return True
    if _is_sparse(cells) or values.has_fractions(cells) or names.hints_at("weight", name):
        return False
    if names.is_id(name):
        if rows <= _FEW_ROWS and all(map(str.isalpha, cells)):
            return True
        return distinct < rows and not values.count_parallel_edges(cells, *ends)
    if values.are_times(cells) or names.is_date(name):
        return distinct < rows
    return rows <= _FEW_ROWS or distinct < 0.9 * rows


def _could_be_weight(name: str, cells: Column, whole: bool) -> bool:
    if whole and set(cells) <= {"1", "1.0", ""}:
        return False
    if names.hints_at("weight", name):
        return True
    if _is_sparse(cells) or names.is_id(name) or names.is_date(name):
        return False
    return values.are_numbers(cells) and not values.are_stamps(cells)


def _is_sparse(cells: Column) -> bool:
    """What most edges lack is a remark on some of them."""
    return 2 * sum(map(bool, cells)) < max(len(cells), 1)
