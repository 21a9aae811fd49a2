"""``mmgraph.write``: from a graph to a file."""

import os

from mmgraph.errors import RequestError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.io.formats import FORMATS, Format, format_named, format_of_suffix
from mmgraph.io.target import format_suffix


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
