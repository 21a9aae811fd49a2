"""The file of ``--group-modes``: rows ``mode group``."""

from mmgraph.intake.messages import counted, quoted
from mmgraph.intake.values import Row
from mmgraph.io.lookalikes import check_names
from mmgraph.io.options import ReadOptions
from mmgraph.io.side_tables import open_side_file, rows_of, without_row_numbers
from mmgraph.io.text.source import Input

_TITLE_ROWS = 10
_NAMES = {"", "x", "0", "mode", "layer", "group"}
_REMEDY = "Write rows `mode group`, with double quotes around a name that holds spaces"


def read_groups(given: Input, options: ReadOptions) -> dict[str, str]:
    """Each listed mode's group. A header does no harm, since it names no mode of the graph."""
    groups: dict[str, str] = {}
    with open_side_file(given, options.encoding, options.budget) as source:
        rows = without_row_numbers(rows_of(source, options.budget), 2)
    header = next((at for at, (_, row) in enumerate(rows[:_TITLE_ROWS]) if _is_header(row)), None)
    if header is not None and all(len(row) == 1 for _, row in rows[:header]):
        # R and pandas write a vector under one name, with the modes as its index.
        rows = rows[header + (sum(map(bool, rows[header][1])) == 1) :]
    if rows and {"mode", "group"} <= set(names := [cell.lower() for cell in rows[0][1]]):
        places = names.index("mode"), names.index("group")
        rows = [(line, [row[at] for at in places if at < len(row)]) for line, row in rows]
    for line, row in rows:
        if len(row) != 2 or not all(row):
            cause = f"the row has {counted(sum(map(bool, row)), 'column')}, and should have 2"
            raise source.error(cause, _REMEDY, line)
        mode, group = row
        if groups.setdefault(mode, group) != group:
            cause = f"the mode {quoted(mode)} is in the group {quoted(groups[mode])} already"
            raise source.error(cause, "Give each mode one group", line)
    check_names("modes", list(dict.fromkeys(groups.values())), source.name)
    return groups


def _is_header(row: Row) -> bool:
    return {cell.lower() for cell in row} <= _NAMES
