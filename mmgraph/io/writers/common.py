"""What the writers share: checking labels, and saying what a format has no place for."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from mmgraph.errors import OutputError, warn
from mmgraph.io.text.rows import Column, Numbers, distinct_names
from mmgraph.storage.arrays import Ids, as_ids
from mmgraph.storage.table import EdgeTable


def storable(labels: Sequence[Hashable], kind: str, forbidden: str, format_name: str) -> list[str]:
    """The labels as text. None may match the pattern ``forbidden``."""
    names = distinct_names(labels, kind)
    if (name := next(filter(re.compile(forbidden).search, names), None)) is not None:
        raise OutputError(f"{format_name} cannot store the {kind} label {name!r}. Rename it.")
    return names


def quoted_cells(names: list[str]) -> list[str]:
    """In quotes where a reader could take a name for a separator, a comment or a heading."""
    needs_quotes = re.compile(r"""[\s,;"'|{]|\A[#%*<\ufeff]|\A(source)?\Z""").search
    return ['"' + name.replace('"', '""') + '"' if needs_quotes(name) else name for name in names]


def unused(count: int, *columns: Ids) -> Ids:
    """The numbers below ``count`` that are in none of the columns."""
    used = np.zeros(count, np.bool_)
    for column in columns:
        used[column] = True
    return as_ids(np.flatnonzero(~used))


def weight_column(table: EdgeTable) -> Column:
    return "1" if table.weights is None else Numbers(*table.weights)


def warn_of_lost_directives(table: EdgeTable, format_name: str) -> None:
    lost = ["sets of sources and targets"] * bool(len(table.sources) + len(table.targets))
    lost += ["marks of walk modes"] * bool(table.walk)
    if lost := lost + ["expected answers"] * bool(table.expectations):
        warn(
            f"{format_name} has no place for the graph's {' and its '.join(lost)}, so they are "
            "left out. An edge list keeps them."
        )
