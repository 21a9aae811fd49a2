"""Small files and graphs on one line each: `` / `` stands between lines, and between edges."""

import io

import mmgraph


def file(text, name=None):
    stream = io.BytesIO(text.replace(" / ", "\n").encode() if isinstance(text, str) else text)
    stream.name = name
    return stream


def read(text, name=None, **options):
    return mmgraph.read(file(text, name), **options)


def shown(graph):
    """The edges in order, as ``u-v`` or ``u>v``, then ``:mode`` unless it is 1, and ``=weight``."""

    def one(u, v, mode, weight):
        ends = f"{u}>{v}" if graph.directed else "-".join(sorted((u, v)))
        return ends + f":{mode}" * (mode != "1") + f"={weight:.12g}" * graph.weighted

    return " / ".join(sorted(one(*edge) for edge in graph.edges()))
