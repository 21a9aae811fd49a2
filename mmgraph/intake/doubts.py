"""Checks roles that were only guessed, from the number of columns, against the whole table."""

import re
from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from mmgraph.intake import values
from mmgraph.intake.messages import Place, quoted
from mmgraph.intake.request import SKIPPED
from mmgraph.storage.arrays import Ids, distinct
from mmgraph.storage.table import EdgeTable

_SAMPLED_ROWS = 2048
_SAMPLED_MODES = 10_000
_FEW_MODES = 6
_MANY_MODES = 50
_SMALL_TABLE = 100_000
_ORDINALS = ("first", "second", "third", "fourth", "fifth")

Doubt = tuple[str, str]
"""A cause and a remedy."""


def check_guess(
    table: EdgeTable,
    spec: list[str],
    place: Place,
    lines: Sequence[int] = (),
    unweighted: bool = False,
) -> None:
    """Warn of the likeliest mistake in ``spec``, the roles by position, or refuse a sure one.

    ``lines`` says where each mode first appears.
    """
    if unweighted and "mode" not in spec:
        spec = [SKIPPED if role == "weight" else role for role in spec]
    if not len(table.tails) or set(spec) <= {"u", "v", SKIPPED} or spec.count("mode") > 1:
        return None
    guess = _Guess(table, spec, place)
    if guess.mode_is_third and (first := guess.first_fraction()) is not None:
        place = place.at(lines[first] if lines else place.line)
        cause = f"{guess.column('mode')} holds numbers such as {quoted(guess.modes[first])}"
        if guess.numeric and "weight" not in spec:
            raise place.error(f"{cause}, which look like weights", guess.weights_or_modes())
        return place.warn(f"{cause}, and is read as modes", guess.weights_or_modes())
    layouts = guess.stamps, guess.two_layers, guess.no_layers, guess.other_ends
    for find in (*layouts, guess.weights, guess.many_modes):
        if doubt := find():
            return place.warn(*doubt)
    return None


class _Guess:
    def __init__(self, table: EdgeTable, spec: list[str], place: Place) -> None:
        self.table, self.spec, self.place = table, spec, place
        self.size = len(table.tails)
        rows = np.linspace(0, self.size - 1, min(self.size, _SAMPLED_ROWS)).astype(np.int64)
        #: Evenly spread rows, as text.
        self.cells = {
            "u": _texts(table.labels, table.tails[rows]),
            "v": _texts(table.labels, table.heads[rows]),
        }
        if "mode" in spec:
            self.cells["mode"] = _texts(table.modes, table.mode_ids[rows])
        if table.weights and "weight" in spec:
            numbers = table.weights.take(rows).as_doubles().values.tolist()
            self.cells["weight"] = list(map(values.text_of, numbers))
        self.modes = list(map(str, table.modes[:_SAMPLED_MODES])) if "mode" in spec else []
        self.mode_is_third = "mode" in spec and spec.index("mode") > spec.index("v")
        self.numeric = any(not mode.isalpha() for mode in self.modes) and values.are_numbers(
            self.modes
        )

    def column(self, role: str) -> str:
        at = self.spec.index(role)
        return f"the {_ORDINALS[at]} column" if at < len(_ORDINALS) else f"column {at + 1}"

    def instead(self, **changes: str) -> str:
        """The option that gives some columns other roles. The first end stays u."""
        spec, ends = [changes.get(role, role) for role in self.spec], iter("uv")
        spec = [next(ends) if role in ("u", "v") else role for role in spec]
        return self.place.columns(",".join(spec).removesuffix(f",{SKIPPED}"))

    def weights_or_modes(self) -> str:
        swapped = self.instead(mode="weight", weight=SKIPPED)
        return f"Give {swapped} if it holds weights, or {self.instead()} if it holds modes"

    def first_fraction(self) -> int | None:
        """The first mode that is a fraction or negative, if such are not mere exceptions."""
        found = [
            number
            for number, mode in enumerate(self.modes)
            if not mode.isalpha()
            and not mode.isdigit()
            and values.is_number(mode)
            and re.search(r"^-0*[1-9]|[.,]|e-", mode.lower())
        ]
        return found[0] if found and (self.numeric or 2 * len(found) >= len(self.modes)) else None

    def stamps(self) -> Doubt | None:
        """``u v weight time`` and ``u v time``, as temporal networks have them."""
        last = self.spec[-1]
        cells = self.cells.get(last, [])
        if last in ("u", "v") or not (values.are_stamps(cells) or values.are_times(cells)):
            return None
        filled = iter(["u", "v", "weight"][: len(self.cells) - 1])
        spec = ",".join(role if role == SKIPPED else next(filled, "") for role in self.spec[:-1])
        return (
            f"{self.column(last)} is read as {last}s, but seems to hold times, such as "
            f"{quoted(cells[0])}",
            f"Leave it out, as with {self.place.columns(spec)}, or confirm with {self.instead()}",
        )

    def two_layers(self) -> Doubt | None:
        if len(self.spec) != 4 or len(self.cells) != 4:
            return None
        second, fourth = (self.cells[self.spec[at]] for at in (1, 3))
        if second != fourth or len(set(second)) < 2:
            return None
        return (
            f"rows are read as `{' '.join(self.spec)}`, but their columns 2 and 4 are equal",
            f"If they are `u layer v layer`, give --format muxviz; or else {self.instead()}",
        )

    def no_layers(self) -> Doubt | None:
        """``u v weight time`` in a file whose name promises ``layer u v weight``."""
        if self.spec != ["mode", "u", "v", "weight"] or len(self.cells) != 4:
            return None
        firsts, seconds, thirds = (self.cells[role] for role in ("mode", "u", "v"))
        linked = values.overlap(firsts, seconds) > 3 * values.overlap(seconds, thirds)
        if not linked or len(set(firsts)) < (
            3 if len(set(thirds)) == 1 else len(set(thirds)) + _FEW_MODES
        ):
            return None
        return (
            "rows are read as `mode u v weight`, but their first two columns look like the ends",
            f"If they are `u v weight time`, give {self.place.columns('u,v,weight')}; or else "
            f"confirm with {self.instead()}",
        )

    def other_ends(self) -> Doubt | None:
        """Whether a third column is more like an end than one of the ends is."""
        third = "mode" if "mode" in self.cells else "weight"
        for kept, dropped in ("uv", "vu") if third in self.cells else ():
            if reason := self.is_no_end(dropped, kept, third):
                as_mode = self.instead(**{third: dropped, dropped: "mode"})
                skipped = self.instead(**{third: dropped, dropped: SKIPPED})
                return (
                    f"{self.column(dropped)} is read as vertices and {self.column(third)} as "
                    f"{third}s, but {reason}",
                    f"If the order is another, give {as_mode} or {skipped}; or else confirm "
                    f"with {self.instead()}",
                )
        return None

    def is_no_end(self, dropped: str, kept: str, third: str) -> str | None:
        doubted, end, other = (self.cells[role] for role in (dropped, kept, third))
        if values.are_times(doubted) and not values.are_times(end):
            return f"{self.column(dropped)} holds times"
        words = third == "mode" and not self.numeric
        few, many = len(set(doubted)), len(set(other))
        shared, as_read = values.overlap(end, other), values.overlap(end, doubted)
        ends = len(set(end))
        if words and (self.size < 3 or many < 2):
            return None
        # Small numbers are vertices, modes and weights alike, so they must show more.
        small = many <= _FEW_MODES and values.count_up(set(other))
        too_few = many < 3 or small or (many <= _MANY_MODES and 2 * many < ends)
        if not words and (self.size < 5 or too_few):
            return None
        are_names = words or (third == "mode" and not values.are_numbers(doubted))
        is_varied = many > _FEW_MODES or 3 * many >= 2 * ends
        if (
            are_names
            and is_varied
            and not as_read
            and self.size > 5
            and 2 * few <= many
            and few < ends
        ):
            return f"{self.column(dropped)} has few values, as the relations of triples do"
        like_an_end = values.is_sorted(doubted) and 2 * many >= ends
        if shared > max(3 * as_read, 0 if words else 0.15) and (many >= few or like_an_end):
            return f"{self.column(third)} shares more labels with {self.column(kept)}"
        numbers_rows = like_an_end and few == len(doubted) and self.counts_rows(doubted)
        if numbers_rows and many > 3 and shared >= 0.4 and third == "mode":
            return f"{self.column(dropped)} only numbers the rows"
        return None

    def counts_rows(self, ordered: list[str]) -> bool:
        return (ordered[0], ordered[-1]) in (("0", str(self.size - 1)), ("1", str(self.size)))

    def weights(self) -> Doubt | None:
        """``u v 5`` is read as a mode, but could be a weight."""
        if not (self.mode_is_third and self.numeric):
            return None
        shown = ", ".join(self.modes[:3]) + ", ..." * (len(self.modes) > 3)
        cause = f"{self.column('mode')} ({shown}) is read as modes"
        if "weight" in self.cells:
            layers = set(self.cells["weight"])
            if (
                values.count_up(self.modes)
                or not values.count_up(layers)
                or len(layers) >= len(self.modes)
            ):
                return None
            swapped = self.instead(mode="weight", weight="mode" if len(layers) > 1 else SKIPPED)
            return cause, f"Give {swapped} if it holds weights, or {self.instead()} if modes"
        if not values.count_up(self.modes) or self.are_strengths():
            return cause, self.weights_or_modes()
        return None

    def are_strengths(self) -> bool:
        """Layers 1 to k are listed one after the other, or share pairs. Weights do neither."""
        table, k = self.table, len(self.modes)
        if "0" in self.modes or k < (4 if self.size < 10 else 3):
            return False
        if sum(a != b for a, b in pairwise(self.cells["mode"])) < k:
            return False
        rows = slice(_SMALL_TABLE)
        pairs = table.tails[rows].astype(np.int64) << 32 | table.heads[rows]
        return len(distinct(pairs)) == len(pairs)

    def many_modes(self) -> Doubt | None:
        k = len(self.table.modes)
        if not self.mode_is_third or k < 20:
            return None
        cause = f"{self.column('mode')} is read as modes, and has"
        if k > _MANY_MODES and k > _fewest_ends(self.table):
            remedy = f"If the order is another, give it, as in {self.instead(v='mode', mode='v')}"
            return f"{cause} more values ({k:,}) than an end has", remedy
        if k > 0.9 * self.size:
            remedy = f"Leave it out with {self.instead(mode=SKIPPED)}, or confirm with"
            return f"{cause} another value in nearly every row", f"{remedy} {self.instead()}"
        return None


def _texts(labels: Sequence[Hashable], numbers: Ids) -> list[str]:
    if hasattr(labels, "take"):
        return list(map(str, labels.take(numbers)))
    return [str(labels[number]) for number in numbers.tolist()]


def _fewest_ends(table: EdgeTable) -> int:
    seen = np.zeros((2, len(table.labels)), np.bool_)
    seen[0, table.tails] = seen[1, table.heads] = True
    return int(seen.sum(axis=1).min())
