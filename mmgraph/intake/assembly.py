"""Applies the columns that decide whether a row is an edge, and which ways it runs."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mmgraph.intake.messages import Place, counted, quoted
from mmgraph.intake.values import BACKWARD, BOTH_WAYS, FORWARD, UNSAID, WAYS
from mmgraph.storage.arrays import Ids, Mask
from mmgraph.storage.table import EdgeTable, with_edges, with_reversed
from mmgraph.storage.weights import Weights, join_weights

Ways = NDArray[np.int8]


def ways_of(
    texts: Iterable[str], place: Place, line_of: Callable[[int], int | None] = lambda text: None
) -> Ways:
    """What each text of a column of directions means."""
    ways = []
    for number, text in enumerate(texts):
        if (way := WAYS.get(text.lower().removesuffix(".0"))) is None:
            raise place.at(line_of(number)).error(
                f"{quoted(text)} does not say whether the edge is directed",
                f"Write yes or no, or -1 for an edge from v to u; or give {place.undirected}",
            )
        ways.append(way)
    return np.array(ways, np.int8)


def assembled(
    table: EdgeTable,
    place: Place,
    *,
    ways: Ways | None = None,
    reverse: Weights | None = None,
    head_modes: Ids | None = None,
    one_way: bool = False,
) -> EdgeTable:
    """The columns have an entry for each row of the table, or are None.

    With ``one_way`` the result is directed, even if every edge runs both ways.
    """
    if head_modes is not None and not (inside := table.mode_ids == head_modes).all():
        table = without_links(with_edges(table, inside), int(np.count_nonzero(~inside)), place)
        ways, reverse = None if ways is None else ways[inside], reverse and reverse.take(inside)
    if not len(table.tails) or (ways is None and reverse is None):
        return table
    if ways is None:
        ways = np.full(len(table.tails), BOTH_WAYS, np.int8)
    ways = np.where(ways == UNSAID, FORWARD if table.directed else BOTH_WAYS, ways)
    forward, backward, back = ways != BACKWARD, ways != FORWARD, table
    symmetric = True
    if reverse and table.weights:
        values, scale = join_weights([table.weights, reverse])
        there, home = np.split(values, 2)
        table = replace(table, weights=Weights(there, scale))
        back = replace(table, weights=Weights(home, scale))
        forward, backward = forward & (there >= 0), backward & (home >= 0)
        symmetric = np.array_equal(there, home)
    if symmetric and forward.all() and backward.all() and not one_way:
        return replace(table, directed=False)
    if not backward.any():
        return replace(_only(table, forward), directed=True)
    return with_reversed(_only(table, forward), _only(back, backward))


def without_links(table: EdgeTable, links: int, place: Place) -> EdgeTable:
    """Says that so many links between layers were left out of the table."""
    place.at(None).warn(
        f"left out {counted(links, 'link')} between layers, since a path never changes mode",
        "Their vertices are kept",
    )
    facts = table.origins[0] if table.origins else {}
    return replace(table, origins=(facts | {"links_between_layers": links},))


def _only(table: EdgeTable, rows: Mask) -> EdgeTable:
    return table if rows.all() else with_edges(table, rows)
