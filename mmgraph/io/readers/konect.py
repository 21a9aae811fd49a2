"""KONECT: ``% sym unweighted``, perhaps ``% edges left right``, then ``u v [weight [time]]``."""

import re
from dataclasses import replace

import numpy as np

from mmgraph.errors import RequestError, warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import (
    Collector,
    check_promise,
    numbers_as_labels,
    renumbered,
    require_names,
)
from mmgraph.io.readers.walking import header_line, is_count
from mmgraph.io.text.cells import Shape, read_cells
from mmgraph.io.text.source import Source
from mmgraph.machine.limits import MAX_VERTICES
from mmgraph.storage.table import EdgeTable

_RATINGS = ("weighted", "multiweighted")
_LENGTHS = ("posweighted", "multiposweighted", *_RATINGS)
# What else a third column may hold.
_NO_LENGTHS = {
    "unweighted": None,
    "positive": "how often an edge occurs",
    "signed": "signs",
    "multisigned": "signs",
    "dynamic": "whether an edge is added or removed",
}
_THIRD_IS_NOT_1 = r"(?m)^[ \t]*+\d++[ \t]++\d++[ \t]++(?!1\s)\S"


def read_konect(source: Source, options: ReadOptions) -> EdgeTable:
    first = header_line(source, "")
    banner = re.match(r"%\s*(sym|asym|bip)\s+(\w+)", first.text)
    if not banner or banner[2] not in (*_LENGTHS, *_NO_LENGTHS):
        cause = "the first line is not a KONECT header such as `% sym unweighted`"
        raise source.error(cause, "Mend it, or give --format edgelist", first.number)
    kind, values = banner.groups()
    second = source.peek().text.splitlines()[:1] or [b""]
    words = second[0].decode().strip().partition("%")[2].split()
    declared = list(map(int, words)) if len(words) == 3 and all(map(is_count, words)) else None
    promised, left, right = declared or (0, 0, 0)
    edges = Collector(source, options)
    edges.require(left + right if kind == "bip" else max(left, right), promised, first.number + 1)
    columns = _columns(source, options, values)
    shape = Shape(columns, comments="%", least=max(columns) + 1)
    for cells in read_cells(source, source.blocks(), shape, options.threads):
        edges.add_pairs(cells, 0, MAX_VERTICES, 0, kind == "asym")
    if declared:
        check_promise(source, edges.count, promised, "edges", first.number + 1)
    table = replace(edges.table((), konect=f"{kind} {values}"), directed=kind == "asym")
    if kind != "bip":
        ids, (tails, heads) = renumbered(max(left, right), table.tails, table.heads)
        return replace(table, labels=numbers_as_labels(ids), tails=tails, heads=heads)
    lefts, (tails,) = renumbered(left, table.tails)
    rights, (heads,) = renumbered(right, table.heads)
    require_names(len(lefts) + len(rights), source.name, options.budget)
    labels = [*map("L{}".format, lefts.tolist()), *map("R{}".format, rights.tolist())]
    return replace(table, labels=labels, tails=tails, heads=heads + np.int32(len(lefts)))


def _columns(source: Source, options: ReadOptions, values: str) -> tuple[int, ...]:
    if options.columns:
        positions = options.columns.positions
        if not positions or positions.keys() - {"u", "v", "weight"}:
            raise RequestError(
                f"{source.name} is read as KONECT, which has no column names and no modes. "
                "Give --columns u,v,weight or u,v, or add --format edgelist."
            )
        return tuple(positions[role] for role in ("u", "v", "weight") if role in positions)
    if values in _RATINGS and not options.unweighted:
        source.place.warn(
            f"the third column is read as a length, though `{values}` means ratings in KONECT",
            "Give --unweighted to ignore it, or --columns u,v,weight to confirm",
        )
    if values in _LENGTHS:
        return (0, 1) if options.unweighted else (0, 1, 2)
    if values == "dynamic":
        raise source.error(
            "the rows are events that add and remove edges, so the file is not one graph",
            "Give --columns u,v to take every edge that ever existed",
            1,
        )
    meaning = None if options.unweighted else _NO_LENGTHS[values]
    if meaning and re.search(_THIRD_IS_NOT_1, source.head):
        warn(
            f"{source.name}: the third column holds {meaning}, so it is not read as a length. "
            "Give --columns u,v,weight to use it, or --unweighted to confirm."
        )
    return 0, 1
