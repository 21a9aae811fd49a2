"""First rows that have as many columns as an edge list, and are not one."""

from mmgraph.intake.messages import quoted
from mmgraph.intake.values import Row, is_number

_ARROWS = {"-", "--", "->", "-->", "<->", "=>", "\N{RIGHTWARDS ARROW}", "\N{EN DASH}"}
_BRACKETS = {"'": "'", "(": ")", "[": "]", "\u201c": "\u201d", "\u2018": "\u2019"}


def misfit(rows: list[Row]) -> tuple[int, str, str] | None:
    """The row that betrays them, with a cause and a remedy."""
    if rows and all(len(row) > 2 and row[1] in _ARROWS for row in rows):
        remedy = "Skip it with --columns u,_,v, and add --directed if it is an arrow"
        return 0, f"the second column holds only {quoted(rows[0][1])}", remedy
    if _is_matrix(rows):
        remedy = "Write one row for each edge, or pass the matrix to from_scipy"
        return 0, "the rows look like an adjacency matrix", f"{remedy}; or else give --columns"
    for index, row in enumerate(rows):
        if "#" in row[2:-1]:
            cause = "a remark follows the edge, but # opens a comment only at the start of a line"
            return index, cause, "Move it, or pick the columns before it, as with --columns u,v"
        if cut := _cut_label(row):
            cause = f"a label seems to be cut at a separator, after {quoted(cut)}"
            return index, cause, "Put it in double quotes, or confirm the cells with --columns"
    return None


def _is_matrix(rows: list[Row]) -> bool:
    """Square, with zeros on the diagonal, and perhaps with labels above and on the left."""
    if rows and rows[0][:1] == [""] and rows[0][1:] == [row[0] for row in rows[1:] if row]:
        return len(rows) > 2
    square = len(rows) > 2 and all(len(row) == len(rows) for row in rows)
    return (
        square
        and all(is_number(cell) for row in rows for cell in row)
        and not any(row[place].strip("0.e+") for place, row in enumerate(rows))
    )


def _cut_label(row: Row) -> str | None:
    """A cell that opens a bracket, or another kind of quote, which a later cell closes."""
    for place, cell in enumerate(row[:4]):
        closing = _BRACKETS.get(cell[:1])
        is_open = closing and closing not in cell[1:]
        if is_open and any(later[-1:] == closing for later in row[place + 1 :]):
            return cell
    return None
