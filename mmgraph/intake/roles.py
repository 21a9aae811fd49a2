"""The one step that gives roles to the columns of a table, or to the attributes of edges.

The user's word comes first, then the names, and last the number of columns. The values check the
names here, and ``doubts`` checks a count once the table is whole. Whatever is left without a role
and could have changed the answer is named.
"""

from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from mmgraph.errors import InputError, did_you_mean
from mmgraph.intake import names, values
from mmgraph.intake.messages import Place, counted, listed, quoted
from mmgraph.intake.request import ROLES, SKIPPED, Request
from mmgraph.intake.values import Fields, Row

Pair = tuple[int, int]


class Roles(NamedTuple):
    #: The column of each role. ``head_mode`` is the layer of v, where u has one of its own.
    places: dict[str, int]
    #: Whether only the number of columns gave them.
    guessed: bool = False

    @property
    def spec(self) -> list[str]:
        """The roles by position, as ``--columns`` takes them."""
        spec = [SKIPPED] * (max(self.places.values()) + 1)
        for role, place in self.places.items():
            spec[place] = role.removeprefix("head_")
        return spec


def roles_of_columns(fields: Fields, request: Request, place: Place) -> Roles:
    """For a table whose columns have names."""
    if request.columns.positions:
        if (width := max(request.columns.positions.values()) + 1) > len(fields.names):
            cause = f"there are {counted(len(fields.names), 'column')}, but {width} are given roles"
            raise _ask(cause, place)
        return checked(Roles(request.columns.positions), place)
    return checked(_Casting(fields, request, place).table(), place)


def roles_of_attributes(
    fields: Fields,
    request: Request,
    place: Place,
    directed: bool = False,
    only: Collection[str] = ROLES,
) -> dict[str, str]:
    """The attribute of each role. ``fields`` starts with the two ends.

    Many attributes only decorate, so a name that is merely likely gets no role. Beyond the
    request, ``only`` these roles are given. ``directed`` is what the graph declares.
    """
    places = _Casting(fields, request, place._replace(noun="edge attribute")).attributes(
        directed, only
    )
    return {role: fields.names[at] for role, at in places.items() if role not in ("u", "v")}


def roles_by_count(
    columns: list[int], header: Row, request: Request, place: Place, remedy: str = ""
) -> Roles:
    """``header`` is empty, or has names that do not settle the roles."""
    if len(columns) not in request.layouts:
        example = "u=NAME,v=NAME" if header else "u,v,weight"
        raise place.error(
            f"rows have {counted(len(columns), 'column')}, and nothing says what they hold",
            f"Say it, as in {place.columns(example)} or {place.columns('mode,_,u,_,v')}{remedy}",
        )
    places = dict(zip(request.layouts[len(columns)].split(), columns, strict=True))
    for role in ("mode", "weight"):
        name = header[places[role]] if header and role in places else ""
        if name and not names.is_placeholder(name) and not names.named(role, [name]).places:
            _warn_of_choice(name, role, place)
    return Roles(places, guessed=True)


def count_agrees(fields: Fields, request: Request) -> bool:
    """Whether the names, known or not, fit the roles that the number of columns gives."""
    layout = request.layouts.get(len(fields.names), "").split()
    pairs = names.ends_by_name(fields.names)
    if request.columns.names or "v" not in layout or pairs != [tuple(map(layout.index, "uv"))]:
        return False
    others = [pair for pair in zip(layout, fields.names, strict=True) if pair[0] not in ("u", "v")]
    modes = set(fields.columns[layout.index("mode")]) if "mode" in layout else set()
    if values.are_numbers(modes) and not values.count_up(modes):
        return False
    unknown = [name for role, name in others if not names.named(role, [name]).places]
    return bool(unknown) and not any(
        names.is_id(name)
        or names.is_date(name)
        or names.hints_at_direction(name, directed=False)
        or names.forward_name(name)
        or names.hints_at("weight" if role == "mode" else "mode", name)
        for role, name in others
    )


def find_column(name: str, header: Row, place: Place) -> int:
    found = [at for at, other in enumerate(header) if other == name] or [
        at for at, other in enumerate(header) if other.lower() == name.lower()
    ]
    if len(found) == 1:
        return found[0]
    noun = place.noun
    hint = "" if found else did_you_mean(name, filter(None, header))
    raise place.error(
        f"there {f'are several {noun}s' if found else f'is no {noun}'} named {quoted(name)}",
        f"{hint} The {noun}s are: {listed(header) or 'none'}".lstrip(),
    )


def checked(roles: Roles, place: Place) -> Roles:
    if len(set(roles.places.values())) < len(roles.places):
        raise _ask("one column would have two roles", place)
    if "reverse" in roles.places and "weight" not in roles.places:
        raise _ask("a column of reverse weights needs one of weights", place)
    return roles


def lists_vertices(fields: Fields) -> bool:
    """Whether the table has a row for each vertex or layer, and none for edges."""
    if not names.describes_vertices(fields.names):
        return False
    if len(set(fields.columns[0])) < len(fields.columns[0]):
        return False
    if list(map(names.key, fields.names)) == ["id", "x", "y"]:
        # R gives these names to any two columns.
        _, x, y = fields.columns
        return values.has_fractions([*x, *y]) or not values.overlap(x, y)
    return True


def refuse_vertices(fields: Fields, request: Request, place: Place) -> None:
    if not any(request.columns) and lists_vertices(fields):
        raise place.error(
            f"with the columns {listed(fields.names)}, this is a list of nodes or layers, "
            "not of edges",
            f"Give the edges that it belongs to, or else {place.columns('u=NAME,v=NAME')}",
        )


class _Casting:
    def __init__(self, fields: Fields, request: Request, place: Place) -> None:
        self.fields = fields
        self.names, self.columns = fields.names, fields.columns
        self.request = request
        self.asked = request.columns.names
        self.place = place
        self.places: dict[str, int] = {}

    def table(self) -> Roles:
        refuse_vertices(self.fields, self.request, self.place)
        self.places = {
            role: find_column(name, self.names, self.place) for role, name in self.asked.items()
        }
        if {"u", "v"} <= self.places.keys():
            self.report(directed=False, decorated=False)
            return Roles(self.places)
        if "mode" not in self.places and (layers := names.layer_ends(self.free())):
            self.places["mode"], self.places["head_mode"] = layers
        self.cast_direction()
        ends = self.ends()
        self.places = dict(zip("uv", ends, strict=False)) | self.places
        for role in ("mode", "weight") if len(self.names) > 2 else ():
            self.cast(role, eager=True)
        others = [at for at, name in enumerate(self.free()) if names.key(name) not in names.ROW_IDS]
        made_up = others and all(names.is_placeholder(self.names[at]) for at in others)
        countable = made_up or (not ends and len(others) > 1)
        if countable and self.places.keys() <= {"u", "v"} and not self.asked:
            return roles_by_count([*ends, *others], self.names, self.request, self.place)
        missing = [role for role in "uv" if role not in self.places]
        if missing and len(others) != len(missing):
            cause = f"the header does not say which of {listed(self.names)} is {missing[0]}"
            raise _ask(cause, self.place)
        self.places |= dict(zip(missing, others, strict=False))
        self.cast_reverse()
        self.report(directed=False, decorated=False)
        return Roles(self.places)

    def attributes(self, directed: bool, only: Collection[str]) -> dict[str, int]:
        skipped = (
            ("u", "v", "weight")
            if self.request.unweighted and "reverse" not in self.asked
            else ("u", "v")
        )
        self.places = {"u": 0, "v": 1} | {
            role: find_column(name, self.names, self.place)
            for role, name in self.asked.items()
            if role not in skipped
        }
        if "direction" in only:
            self.cast_direction()
        for role in ("mode", "weight"):
            if role in only:
                self.cast(role, eager=False)
        if "reverse" in only:
            self.cast_reverse()
        self.report(directed, decorated=True)
        return self.places

    def free(self) -> Row:
        """The names, with none for a column that has a role."""
        taken = set(self.places.values())
        return ["" if at in taken else name for at, name in enumerate(self.names)]

    def cast(self, role: str, eager: bool) -> None:
        found, likely = names.named(role, self.free())
        if role in self.places or not found:
            return
        if role == "weight" and self.request.unweighted:
            self.places[role] = found[0]
        elif len(found) > 1 and eager:
            choices = listed(self.names[at] for at in found)
            raise _ask(f"any of {choices} could be the {role}", self.place)
        elif len(found) == 1 and (eager or not likely):
            self.places[role] = found[0]
            if likely:
                _warn_of_choice(self.names[found[0]], role, self.place)

    def cast_direction(self) -> None:
        """Gephi calls the column ``Type``, so its values must speak for themselves."""
        for at, name in enumerate(self.free()):
            if "direction" in self.places:
                return
            if names.says_directed(name) or names.key(name) in ("type", "edgetype", "direction"):
                said = {cell.lower() for cell in set(self.columns[at])} - {""}
                plain = said <= {"directed", "undirected", "mutual"}
                if said and (plain or (names.says_directed(name) and said <= values.WAYS.keys())):
                    self.places["direction"] = at

    def cast_reverse(self) -> None:
        """pgRouting's ``reverse_cost`` goes with ``cost``."""
        if "weight" in self.places and "reverse" not in self.places:
            weight = names.key(self.names[self.places["weight"]])
            for at, name in enumerate(self.free()):
                if name and names.forward_name(name) == weight:
                    self.places["reverse"] = at

    def ends(self) -> tuple[int, ...]:
        """By name, unless the values of that pair show that it is something else."""
        given = {self.places.get("u"), self.places.get("v")}
        free = [self.names[at] if at in given else name for at, name in enumerate(self.free())]
        pairs = names.ends_by_name(free)
        if len(pairs) > 1:
            pairs = [pair for pair in pairs if not self.unfit(pair)] or pairs
        if len(pairs) > 1:
            choices = " or ".join(map(self.both, pairs[:3]))
            raise _ask(f"the ends of an edge could be {choices}", self.place)
        if not pairs or given != {None}:
            return pairs[0] if pairs else ()
        [pair] = pairs
        unfit = self.unfit(pair)
        rival = self.rival(pair, bool(unfit))
        if rival and not unfit and self.is_numeric(pair) and not self.is_numeric(rival):
            unfit = "hold only numbers" if self.overlap(rival) else None
        elif rival and not unfit and names.is_only_an_end(free[pair[0]]):
            unfit = "share no label"
        confirm = f"To confirm or change that, give {self.place.columns('u=NAME,v=NAME')}"
        if rival and unfit:
            cause = f"{self.both(rival)} are taken as the ends, since {self.both(pair)} {unfit}"
            self.place.warn(cause, confirm)
            return rival
        if rival:
            cause = f"{self.both(pair)} are taken as the ends, though {self.both(rival)} could be"
            self.place.warn(cause, confirm)
        elif unfit and not self.overlap(pair) and not names.is_only_an_end(free[pair[0]]):
            self.place.warn(f"{self.both(pair)} are taken as the ends, but {unfit}", confirm)
        return pair

    def unfit(self, pair: Pair) -> str | None:
        """Why these cannot well be the ends."""
        tails, heads = (self.columns[at] for at in pair)
        if values.are_times(tails) or values.are_times(heads):
            return "hold times"
        header = [self.names[at] for at in pair]
        if names.is_only_an_end(header[0]):
            return None
        if values.has_fractions([*tails, *heads]) and not self.overlap(pair):
            return "hold fractions"
        if not names.usual_ends(header) and values.are_loops(tails, heads):
            return "are mostly equal"
        return None

    def rival(self, pair: Pair, needed: bool) -> Pair | None:
        """Other columns that look like the ends. Unless they are needed, they must stand first."""
        tails, heads = (self.columns[at] for at in pair)
        header = [self.names[at] for at in pair]
        sure = names.is_only_an_end(header[0])
        if sure and self.overlap(pair):
            return None
        if not (needed or sure):
            numeric, usual = self.is_numeric(pair), names.usual_ends(header)
            spans = numeric and (not usual or values.are_intervals(tails, heads))
            if not spans and (usual or self.overlap(pair)):
                return None
        free = [
            ""
            if at in pair or names.key(name) in names.ROW_IDS or (at > min(pair) and not needed)
            else name
            for at, name in enumerate(self.free())
        ]
        for role in ("mode", "weight"):
            for at in names.named(role, free).places:
                free[at] = ""
        if sure:
            # Such as `node1 node2 source target`, where the source is a database.
            return next(filter(self.overlap, names.ends_by_name(free)), None)
        neighbours = list(pairwise(at for at, name in enumerate(free) if name))
        linked = [other for other in neighbours if self.overlap(other)]
        rivals = [*names.ends_by_name(free), *linked, *neighbours[: int(needed)]]
        return next((other for other in rivals if not self.unfit(other)), None)

    def is_numeric(self, pair: Pair) -> bool:
        return all(values.are_numbers(self.columns[at]) for at in pair)

    def overlap(self, pair: Pair) -> float:
        return values.overlap(self.columns[pair[0]], self.columns[pair[1]])

    def both(self, pair: Pair) -> str:
        return " and ".join(quoted(self.names[at]) for at in pair)

    def report(self, directed: bool, decorated: bool) -> None:
        if any(self.free()):
            from mmgraph.intake.unused import report_unused

            report_unused(self.fields, self.places, self.request, self.place, directed, decorated)


def _warn_of_choice(name: str, role: str, place: Place) -> None:
    place.warn(
        f"the {place.noun} {quoted(name)} is taken as the {role}",
        f"Confirm it with {place.columns(f'{role}={name}')}, or name only u and v to ignore it",
    )


def _ask(cause: str, place: Place) -> InputError:
    return place.error(cause, f"Choose, as in {place.columns('u=NAME,v=NAME,weight=NAME')}")
