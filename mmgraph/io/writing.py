"""``mmgraph.write``: from a graph to a file."""

import os

from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.io.formats import FORMATS, Format, format_named, format_of_suffix
from mmgraph.io.target import format_suffix
from mmgraph.machine.limits import memory_budget, require_memory

# The bytes that a writer takes for each vertex, and how many copies of its label's text.
_LABEL_COSTS = {"edgelist": (100, 4), "graphml": (230, 9), "dimacs": (270, 5)}
_USUAL_LABEL_COST = 150, 5
# The xz compressor's tables grow with the text, up to a fixed size.
_XZ_BYTES, _XZ_BYTES_PER_EDGE = 94 * 2**20, 200


def write(
    graph: MultimodeGraph, path: str | os.PathLike[str], *, format: str | None = None
) -> None:
    """Write a graph to a path, or to standard output for ``"-"``, so that it reads back the same.

    ``format`` is ``edgelist``, ``csv``, ``tsv``, ``parquet``, ``edges``, ``graphml`` or
    ``dimacs``. By default the name decides, and gives an edge list if it names no format. A further
    ``.gz``, ``.bz2``, ``.xz`` or ``.zst`` compresses. Labels are written as text. What a format
    cannot hold is an error or a warning, and a failure leaves no half file.

    >>> write(MultimodeGraph.from_edges(["a"], ["b"], ["bus"], [0.5]), "-", format="csv")
    source,target,mode,weight
    a,b,bus,0.5
    """
    if not isinstance(graph, MultimodeGraph):
        raise RequestError(
            f"a {type(graph).__name__} is not a MultimodeGraph. Pass the graph first."
        )
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    writer_for(name, format).write(internals(graph).table(), None if name == "-" else name)


def require_room_to_write(
    graph: MultimodeGraph, path: str, format: str | None, max_memory: int | str | None
) -> None:
    """The graph, its edges as a table, and its labels as the format spells them."""
    name, layout, labels = writer_for(path, format).name, internals(graph).layout, graph.labels
    per_vertex, copies = _LABEL_COSTS.get(name, _USUAL_LABEL_COST)
    some = [str(labels[v]).encode() for v in range(0, layout.n, layout.n // 1000 + 1)]
    spelled = layout.n * (per_vertex + copies * sum(map(len, some)) // len(some))
    table = graph.n_edges * (16 + 8 * layout.weighted) * (2 if name == "dimacs" else 1)
    needed = layout.nbytes + max(table + spelled, 2 * table)
    if path.lower().endswith(".xz"):
        needed += min(_XZ_BYTES, _XZ_BYTES_PER_EDGE * graph.n_edges)
    require_memory(needed, memory_budget(max_memory), f"writing the graph as {name}")


def writer_for(path: str, format: str | None) -> Format:
    if not isinstance(path, str) or not path or "\0" in path:
        raise RequestError(f"{path!r} is not a path to write to. Name a file, or give '-'.")
    if format is None:
        row = format_of_suffix(format_suffix(path))
    else:
        row = format_named(str(format), "the format")
    if row.writer is None:
        names = ", ".join(sorted(other.name for other in FORMATS if other.writer))
        raise RequestError(f"mmgraph reads {row.name} but does not write it. Use one of {names}.")
    return row
