"""A file of vertex labels, one a line, such as ``mmgraph center`` prints."""

from mmgraph.errors import InputError
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.io.text.cells import quoted
from mmgraph.io.text.source import Input, open_source
from mmgraph.machine.limits import memory_budget


def read_vertices(given: Input, graph: MultimodeGraph, max_memory: int | str | None) -> list[str]:
    """A line that is a label counts as it stands. Otherwise spaces and quotes around it go."""
    labels = []
    with open_source(given, None, memory_budget(max_memory)) as source:
        for number, line in source.lines():
            text = line.strip()
            unquoted = text[1:-1].replace('""', '"') if text[:1] == '"' == text[-1:] else text
            known = [label for label in (line, text, unquoted) if label in internals(graph).numbers]
            if text and known:
                labels.append(known[0])
            elif text and text[0] not in "#%":
                raise source.error(
                    f"the graph has no vertex {quoted(text)}",
                    "Write one label on each line, as the graph file spells it, with no header",
                    number,
                )
    if not labels:
        raise InputError("the file names no vertex", "Write one label on each line", source.name)
    return labels
