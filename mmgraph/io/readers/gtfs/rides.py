"""The edges that trips ride, each with its median time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.text import tokens
from mmgraph.errors import LimitError
from mmgraph.intake.messages import Place
from mmgraph.io.background import in_background
from mmgraph.io.readers.gtfs.calls import Calls
from mmgraph.io.readers.gtfs.tables import BLANK, Tables
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.storage.arrays import Ids, as_ids

# Two numbers share the 56 bits of a token.
_BITS = 28
_LOW = 2**_BITS - 1
_NO_HEAP = np.zeros(1, np.uint64)
# For an edge and for its pair of stops: a token, and a place in a hash table that is growing.
_EDGE_BYTES = 160


class Edges(NamedTuple):
    tails: Ids
    heads: Ids
    modes: Ids
    seconds: NDArray[np.int64]


class Rides:
    """Gathers a sample of time for each hop of each trip."""

    def __init__(self, tables: Tables, place: Place) -> None:
        self._tables = tables
        self._place = place
        self._hops = _Pairs()
        self._edges = _Pairs()
        #: Each is an edge's number above its seconds, so that one sort serves all the medians.
        self._samples = [np.empty(0, np.int64)]
        self.negative = 0

    def add(self, calls: Calls, modes: Ids) -> None:
        """``modes`` has one for each call."""
        trips, stations, arrivals, departures = calls
        same_trip = trips[1:] == trips[:-1]
        moves = same_trip & (stations[1:] != stations[:-1])
        left, reached = arrivals[:-1].copy(), arrivals[1:]
        firsts = np.flatnonzero(np.append(True, ~same_trip)[: len(left)])
        left[firsts] = departures[firsts]
        known = len(self._edges)
        hops = self._hops.add(stations[:-1][moves], stations[1:][moves])
        edges = self._edges.add(hops, modes[:-1][moves])
        self._tables.spend(_EDGE_BYTES * (len(self._edges) - known), self._place)
        timed = moves & (left != BLANK) & (reached != BLANK)
        seconds = (reached - left)[timed]
        self.negative += int(np.count_nonzero(seconds < 0))
        samples = edges[timed[moves]].astype(np.int64) << _BITS | np.maximum(seconds, 0)
        self._samples.append(samples)

    def medians(self) -> Edges:
        """Between stations as ``Stops`` numbers them. An edge with no sample takes ``BLANK``."""
        parts, self._samples = self._samples, []
        samples = in_background(lambda: np.concatenate(parts))
        parts.clear()
        in_background(samples.sort)
        starts = samples.searchsorted(np.arange(len(self._edges) + 1) << _BITS)
        sampled = starts[1:] > starts[:-1]
        seconds = np.full(len(sampled), BLANK, np.int64)
        seconds[sampled] = samples[((starts[:-1] + starts[1:] - 1) // 2)[sampled]] & _LOW
        hops, modes = self._edges.members()
        tails, heads = self._hops.members()
        return Edges(tails[hops], heads[hops], modes, seconds)


class _Pairs:
    """Numbers pairs of numbers as they first appear."""

    def __init__(self) -> None:
        self._numbering = Numbering()

    def __len__(self) -> int:
        return len(self._numbering)

    def add(self, firsts: Ids, seconds: Ids) -> Ids:
        if max(firsts.max(initial=0), seconds.max(initial=0)) > _LOW:
            raise LimitError("the feed has over 2^28 stops or hops", "Use a part of it")
        keys = (firsts.astype(np.int64) << _BITS | seconds) << 8 | tokens.INTEGER_TAG
        return self._numbering.add(Labels(keys.view(np.uint64), _NO_HEAP))

    def members(self) -> tuple[Ids, Ids]:
        keys = self._numbering.labels().tokens >> 8
        return as_ids(keys >> _BITS), as_ids(keys & _LOW)
