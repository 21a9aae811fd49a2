"""Writes mmgraph's own edge list, which reads back as the same graph with no options."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import IO, Protocol, runtime_checkable

import numpy as np

from mmgraph.errors import OutputError
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.rows import Column, Numbers, Texts, distinct_names, spell_rows, write_rows
from mmgraph.io.writers.common import unused
from mmgraph.storage.table import EdgeTable

_DIRECTIVE = "# mmgraph:"
_SPECIAL = re.compile(r"""[\s,;"'#%|\0]""")
_NEEDS_QUOTES = re.compile(r"""[\s,;"']|\A[#%]|\A\|?\Z""")
_UNWRITABLE = re.compile("[\n\r\0]")


@runtime_checkable
class PlainLabels(Protocol):
    """Labels that need no quotes, and can spell themselves faster than one at a time."""

    def plain_lines(self) -> bytes: ...


def write_edgelist(table: EdgeTable, stream: IO[bytes], comments: Iterable[str] = ()) -> None:
    """Write the one-line ``comments``, the directives, and a row for each edge."""
    labels, modes = _spelled(table.labels, "vertex"), _spelled(table.modes, "mode")
    columns: list[Column] = [
        labels.at(table.tails),
        labels.at(table.heads),
        modes.at(table.mode_ids),
    ]
    if table.weights is not None:
        columns.append(Numbers(*table.weights))
    directives = [
        "directed" if table.directed else "undirected",
        "columns u v mode" + ("" if table.weights is None else " weight"),
        *(
            f"expect {measure} {relation} {str(value).removesuffix('.0')}"
            for measure, relation, value in table.expectations
        ),
    ]
    lines = [*(f"# {text}" for text in comments), *(f"{_DIRECTIVE} {text}" for text in directives)]
    stream.write("".join(f"{line}\n" for line in lines).encode())
    # Declaring only the empty modes would move them to the front.
    declared = len(modes) if len(unused(len(modes), table.mode_ids)) else 0
    for word, names in [
        ("mode", modes.at(np.arange(declared))),
        ("vertex", labels.at(unused(len(labels), table.tails, table.heads))),
        ("source", labels.at(table.sources)),
        ("target", labels.at(table.targets)),
    ]:
        write_rows(stream, [f"{_DIRECTIVE} {word}", names])
    write_rows(stream, columns)


def _spelled(labels: Sequence[Hashable], kind: str) -> Texts:
    numbers = labels.numbers() if isinstance(labels, Labels) else None
    if isinstance(labels, range):
        numbers = np.arange(labels.start, labels.stop, labels.step)
    if numbers is not None:
        return Texts.from_lines(spell_rows([Numbers(numbers)]))
    if isinstance(labels, PlainLabels):
        return Texts.from_lines(labels.plain_lines())
    names = distinct_names(labels, kind)
    if all(names) and not _SPECIAL.search("".join(names)):
        return Texts(names)
    if broken := next(filter(_UNWRITABLE.search, names), None):
        raise OutputError(
            f"the {kind} label {broken!r} holds a line break or a NUL, which an edge list cannot "
            "store. Rename it."
        )
    return Texts(map(_quoted, names))


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name
