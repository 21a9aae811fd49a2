"""The file of ``--group-modes``: rows ``mode group``."""

from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist.sample import Sample, choose_separator
from mmgraph.io.text.cells import Shape, quoted, read_cells
from mmgraph.io.text.source import Input, open_source

_REMEDY = "Write rows `mode group`, with double quotes around a name that holds spaces"


def read_groups(given: Input, options: ReadOptions) -> dict[str, str]:
    """Each listed mode's group. A header does no harm, since it names no mode of the graph."""
    groups: dict[str, str] = {}
    with open_source(given, options.encoding, options.budget) as source:
        separator, _ = choose_separator(Sample(source.peek()), None, by_position=False)
        shape = Shape((0, 1), separator, least=2, most=2, remedy=_REMEDY)
        for cells in read_cells(source, source.blocks(), shape, threads=1):
            for row, (mode, group) in enumerate(zip(cells.column(0), cells.column(1), strict=True)):
                if groups.setdefault(mode, group) != group:
                    raise source.error(
                        f"the mode {quoted(mode)} is in the group {quoted(groups[mode])} already",
                        "Give each mode one group",
                        cells.line(row),
                    )
    return groups
