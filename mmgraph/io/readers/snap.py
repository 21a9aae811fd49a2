"""SNAP: an edge list under comments that give its direction and its size."""

import re
from dataclasses import replace

from mmgraph.errors import warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist import read_edge_list
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable


def read_snap(source: Source, options: ReadOptions) -> EdgeTable:
    """The header's remark that each pair is saved once is often false, and is not used."""
    comments = re.match(r"(?:\s*#.*)*+", source.head)
    header = comments[0] if comments else ""
    table = read_edge_list(source, options)
    if sizes := re.search(r"Nodes:\s*(\d{1,30})\s+Edges:\s*(\d{1,30})", header):
        line = header.count("\n", 0, sizes.start()) + 1
        n, m = map(int, sizes.groups())
        # More rows are usual: some files count an edge once and list it both ways.
        if len(table.tails) < m:
            raise source.error(
                f"the header promises {m:,} edges, but the file holds {len(table.tails):,}",
                "If it is truncated, copy it again; to read it as it is, give --format edgelist",
                line,
            )
        if len(table.labels) < n:
            warn(
                f"{source.name}:{line}: the header counts {n:,} vertices, but only "
                f"{len(table.labels):,} have an edge. The others are left out."
            )
    if re.search(r"(?m)^#\s*Directed\b", header):
        origin = table.origins[0] | {"direction": "directed, as the header says"}
        return replace(table, directed=True, origins=(origin,))
    return table
