"""The file of ``--group-modes``: rows ``mode group``."""

from mmgraph.intake.messages import counted, quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist.sample import usual_width
from mmgraph.io.side_tables import open_side_file, rows_of, without_row_numbers
from mmgraph.io.text.source import Input

_REMEDY = "Write rows `mode group`, with double quotes around a name that holds spaces"


def read_groups(given: Input, options: ReadOptions) -> dict[str, str]:
    """Each listed mode's group. A header does no harm, since it names no mode of the graph."""
    groups: dict[str, str] = {}
    with open_side_file(given, options.encoding, options.budget) as source:
        rows = without_row_numbers(rows_of(source, options.budget), 2)
    if rows and [cell.lower() for cell in rows[0][1]] == ["group", "mode"]:
        rows = [(line, row[::-1]) for line, row in rows]
    if rows and rows[0][1] in (["x"], ["group"], ["", "x"], ["", "0"], ["", "group"]):
        # R and pandas write a vector with the modes as its index, which has no name.
        rows = rows[usual_width([row for _, row in rows[1:]]) == 2 :]
    for line, row in rows:
        if len(row) != 2 or not all(row):
            cause = f"the row has {counted(sum(map(bool, row)), 'column')}, and should have 2"
            raise source.error(cause, _REMEDY, line)
        mode, group = row
        if groups.setdefault(mode, group) != group:
            cause = f"the mode {quoted(mode)} is in the group {quoted(groups[mode])} already"
            raise source.error(cause, "Give each mode one group", line)
    return groups
