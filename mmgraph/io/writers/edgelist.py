"""Writes mmgraph's own edge list, which reads back as the same graph with no options."""

import io
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import IO, Protocol, runtime_checkable

import numpy as np

from mmgraph.errors import OutputError
from mmgraph.io.text.labels import Labels
from mmgraph.io.text.rows import Column, Numbers, Texts, distinct_names, spell_rows, write_rows
from mmgraph.io.writers.common import unused
from mmgraph.storage.arrays import Ids, as_ids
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
    stream.write("".join(f"# {text}\n" for text in comments).encode())
    spelled = {"vertex": labels, "mode": modes}
    names = "u v mode" + ("" if table.weights is None else " weight")
    _write_directives(table, stream, lambda kind, numbers: spelled[kind].at(numbers), names)
    write_rows(stream, columns)


def directives(table: EdgeTable) -> bytes:
    """All that rows of edges cannot say, for a format that has a place for it beside them."""

    def spell(kind: str, numbers: Ids) -> Column:
        labels = table.modes if kind == "mode" else table.labels
        named = [labels[number] for number in numbers.tolist()]
        return _spelled(named, kind).at(np.arange(len(named)))

    stream = io.BytesIO()
    _write_directives(table, stream, spell)
    return stream.getvalue()


def _write_directives(
    table: EdgeTable, stream: IO[bytes], spell: Callable[[str, Ids], Column], columns: str = ""
) -> None:
    lines = [
        "directed" if table.directed else "undirected",
        *[f"columns {columns}"] * bool(columns),
        *(
            f"expect {measure} {relation} {str(value).removesuffix('.0')}"
            for measure, relation, value in table.expectations
        ),
    ]
    stream.write("".join(f"{_DIRECTIVE} {line}\n" for line in lines).encode())
    # Declaring only the empty modes would move them to the front.
    declared = len(table.modes) if len(unused(len(table.modes), table.mode_ids)) else 0
    walk = as_ids([table.modes.index(name) for name in table.walk])
    for word, names in [
        ("mode", spell("mode", np.arange(declared, dtype=np.int32))),
        ("walk", spell("mode", walk)),
        ("vertex", spell("vertex", unused(len(table.labels), table.tails, table.heads))),
        ("source", spell("vertex", table.sources)),
        ("target", spell("vertex", table.targets)),
    ]:
        write_rows(stream, [f"{_DIRECTIVE} {word}", names])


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
