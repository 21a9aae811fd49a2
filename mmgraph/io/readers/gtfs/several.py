"""Several feeds as one network. Each names its own routes and stations, and walks join them."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.gtfs.modes import WALK
from mmgraph.io.readers.gtfs.nearby import metres_between
from mmgraph.io.readers.gtfs.walks import walks_within
from mmgraph.storage.arrays import Coordinates
from mmgraph.storage.table import EdgeTable
from mmgraph.storage.weights import Weights

#: Stations of two feeds that have one label are one, unless they are more metres apart than this.
SAME_STATION = 500


def side_by_side(
    tables: Sequence[EdgeTable], names: Sequence[str], options: ReadOptions
) -> list[EdgeTable]:
    """The tables, ready to be merged by their labels. Those that are no feeds stay as they are."""
    tables = list(tables)
    feeds = [at for at, table in enumerate(tables) if table.origins[0].get("format") == "gtfs"]
    # A type or an agency is the same in every feed, but each town has a route 1.
    local = options.feed.mode_by not in ("type", "agency")
    uses = Counter(mode for at in feeds for mode in tables[at].modes if local and mode != WALK)
    seen: dict[Hashable, Coordinates] = {}
    for at in feeds:
        table, name = tables[at], names[at]
        places = _places(table)
        known = [seen.setdefault(*pair) for pair in zip(table.labels, places, strict=True)]
        far = metres_between(places, np.array(known)) > SAME_STATION
        tables[at] = replace(
            table,
            labels=_qualified(table.labels, far.tolist(), name),
            modes=_qualified(table.modes, [uses[mode] > 1 for mode in table.modes], name),
        )
    if options.feed.walk_radius is None:
        return tables
    between = _walks_between([tables[at] for at in feeds], options.feed.walk_radius, options)
    return tables + [between] * bool(len(between.tails))


def _qualified(names: Sequence[Hashable], clashes: list[bool], feed: str) -> list[Hashable]:
    return [
        f"{name} ({feed})" if clash else name for name, clash in zip(names, clashes, strict=True)
    ]


def _places(table: EdgeTable) -> Coordinates:
    unknown = np.full((len(table.labels), 2), np.nan)
    return unknown if table.coordinates is None else table.coordinates


def _walks_between(feeds: list[EdgeTable], radius: float, options: ReadOptions) -> EdgeTable:
    owners = np.repeat(np.arange(len(feeds)), [len(feed.labels) for feed in feeds])
    tails, heads, seconds = walks_within(
        radius,
        np.concatenate(list(map(_places, feeds))),
        lambda tails, heads: owners[tails] != owners[heads],
        options.budget,
    )
    labels = [label for feed in feeds for label in feed.labels]
    weights = None if options.unweighted else Weights(seconds)
    return EdgeTable(
        *(labels, [WALK], tails, heads, np.zeros_like(tails), weights, feeds[0].directed),
        walk=(WALK,),
    )
