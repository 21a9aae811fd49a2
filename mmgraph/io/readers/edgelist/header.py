"""Tells a header from a first edge, from a title, and from a comment that is only prose."""

import re
from collections.abc import Collection
from enum import Enum

from mmgraph.intake import names
from mmgraph.intake.values import Row, is_number
from mmgraph.io.readers.edgelist.sample import column, split, usual_width

_TITLE_ROWS = 10
_NAMED_ROLES = ("mode", "weight")


class Evidence(Enum):
    """How sure it is that a row is a header."""

    NONE = 0
    LIKELY = 1
    SURE = 2


def find_header(rows: list[Row], separator: str, wanted: Collection[str]) -> tuple[int, Evidence]:
    """Its row. ``wanted`` has names, in lower case, that the user says it holds."""
    width = usual_width(rows)
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        above, below = rows[:index], rows[index + 1 :]
        if above and len(above[-1]) == width and _shares_labels(above[-1], below):
            break
        if wanted and set(wanted) <= {cell.lower() for cell in row}:
            return index, Evidence.SURE
        evidence = weigh(row, below) if len(row) > 1 else Evidence.NONE
        # A title such as "Trains from A to B" has the words of a header, but not its width.
        fits = not below or len(row) >= usual_width(below) - 1
        if separator == " " and below and len(row) > usual_width(below):
            fits = False
        sure = evidence is Evidence.SURE
        if fits and (sure or (evidence is Evidence.LIKELY and width not in map(len, above))):
            if not (sure or names.usual_ends(row)) and below and names.usual_ends(below[0]):
                continue
            return index, evidence
    return 0, Evidence.NONE


def could_be_header(rows: list[Row]) -> bool:
    return bool(rows) and not _shares_labels(rows[0], rows[1:])


def names_in_comment(
    comment: str, rows: list[Row], separator: str, wanted: Collection[str]
) -> Row | None:
    """A header written as a comment, as SNAP, NumPy, BioGRID and Netzschleuder write it."""
    widths = {usual_width(rows), max(map(len, rows), default=0)}
    for mark in dict.fromkeys((separator, ",", " ")):
        found = split(comment.lstrip("#% \t"), mark)
        # The last columns of a delimited file may be empty throughout.
        padded = mark == separator != " " and len(found) > max(widths) > 2
        if len(found) not in widths and not padded:
            continue
        if wanted and set(wanted) <= {name.lower() for name in found}:
            return found
        if not (pairs := names.ends_by_name(found)):
            continue
        (u, v), *_ = pairs
        known = {u, v, *(at for role in _NAMED_ROLES for at in names.named(role, found).places)}
        # Words between spaces could be prose, unless they start as a header does.
        if len(known) == len(found) or mark != " " or (max(u, v) == 1 and names.usual_ends(found)):
            return found
    return None


def weigh(first: Row, rows: list[Row]) -> Evidence:
    """Whether ``first`` is the header of the rows below it."""
    if (usual := names.usual_ends(first)) and not any(map(is_number, first[:3])):
        ends = {first[place] for place in usual}
        below = (row[place] for row in rows if row != first for place in usual if place < len(row))
        # `start end` may as well be an edge, where vertices have such names.
        return Evidence.SURE if _has_role(first) or ends.isdisjoint(below) else Evidence.LIKELY
    if names.describes_vertices(first) and not _shares_labels(first, rows):
        return Evidence.SURE
    numbered = first == [str(place) for place in range(len(first))]
    if numbered and rows and not any(is_number(cell) for row in rows for cell in row[:2]):
        return Evidence.LIKELY
    if first[:1] == [""] and _is_index(rows):
        counted = first[1:] == [str(place) for place in range(len(first) - 1)]
        if counted or not any(map(is_number, first)):
            return Evidence.SURE
    if any(cell.isdigit() or is_number(cell) for cell in first):
        return Evidence.NONE
    pair = next(iter(names.paired_ends(first)), None)
    places = pair or (0, 1)
    labels = {cell for place in places for cell in column(rows, place)}
    has_role = _has_role(first)
    if not rows or any(first[place] in labels for place in places if place < len(first)):
        return Evidence.SURE if pair and has_role and not _recurs(first, rows) else Evidence.NONE
    over_numbers = len(rows) > 1 and any(
        (cells := column(rows, place)) and all(map(is_number, cells)) for place in range(len(first))
    )
    if has_role and not _recurs(first, rows):
        return Evidence.SURE if pair or over_numbers else Evidence.LIKELY
    if pair:
        return _weigh_pair(first[pair[0]], labels, over_numbers)
    return Evidence.LIKELY if over_numbers else Evidence.NONE


def _has_role(row: Row) -> bool:
    known = any(not names.named(role, row).likely for role in _NAMED_ROLES)
    return known or any(map(names.says_directed, row[2:]))


def _weigh_pair(name: str, labels: set[str], over_numbers: bool) -> Evidence:
    """``n1 n2`` is an edge if other labels look the same."""
    if stem := names.stem(name.lower()):
        if any(re.fullmatch(re.escape(stem) + r"[ _.-]?(\d+|\w)", x.lower()) for x in labels):
            return Evidence.NONE
        return (
            Evidence.SURE
            if over_numbers or names.key(stem) in names.PLAIN_STEMS
            else Evidence.LIKELY
        )
    if len(name) == 1 and all(len(label) == 1 and label.isalpha() for label in labels):
        return Evidence.LIKELY
    first_word = names.words(name)[0]
    return (
        Evidence.NONE
        if any(first_word in names.words(label) for label in labels)
        else Evidence.SURE
    )


def _recurs(first: Row, rows: list[Row]) -> bool:
    """Whether a name such as ``cost`` is a value in its own column too, so a mode and no name."""
    places = [place for role in _NAMED_ROLES for place in names.named(role, first).places]
    places += [place for place, name in enumerate(first) if names.says_directed(name)]
    return any(first[place] in column(rows, place) for place in places)


def _is_index(rows: list[Row]) -> bool:
    return bool(rows) and all(row and row[0].isdigit() for row in rows)


def _shares_labels(row: Row, rows: list[Row]) -> bool:
    return any(cell and cell in other[:2] for cell in row[:2] for other in rows)
