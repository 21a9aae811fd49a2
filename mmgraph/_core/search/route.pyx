"""Reads shortest paths back out of a finished search, so that searches keep no parents."""

import numpy as np

from libc.stdint cimport int32_t, int64_t

from mmgraph._core.common cimport length_t


def trace(
    opposite, span, const int32_t[::1] slots, const length_t[::1] lengths, Py_ssize_t place
):
    """The places in `slots` of a shortest path, from `place` back to a source.

    A predecessor lies on a tight arc and was settled earlier, which rules out zero-weight cycles.
    Among several, the one with most arcs is taken: paths through hubs make good landmarks.
    """
    cdef const int64_t[::1] starts = opposite.starts
    cdef const int32_t[::1] heads = opposite.heads
    cdef const length_t[::1] weights = opposite.weights
    cdef bint weighted = opposite.weights is not None
    cdef int32_t low = span.start, head
    # One more than each slot's place, so that untouched zeros mean "not before".
    cdef int32_t[::1] rank = np.zeros(span.stop - span.start, np.int32)
    found = np.empty(place + 1, np.int32)
    cdef int32_t[::1] path = found
    cdef Py_ssize_t i, earlier, chosen, size = 0
    cdef int64_t arc, most_arcs
    with nogil:
        for i in range(place):
            rank[slots[i] - low] = i + 1
        while place >= 0:
            path[size] = place
            size += 1
            chosen = most_arcs = -1
            for arc in range(starts[slots[place]], starts[slots[place] + 1]):
                head = heads[arc]
                earlier = rank[head - low] - 1
                if (
                    0 <= earlier < place
                    and lengths[earlier] + (weights[arc] if weighted else 1) == lengths[place]
                    and starts[head + 1] - starts[head] > most_arcs
                ):
                    chosen, most_arcs = earlier, starts[head + 1] - starts[head]
            place = chosen
    return found[:size]


def anchors(
    opposite, span, const int32_t[::1] slots, const length_t[::1] lengths,
    const length_t[::1] depth,
):
    """For each place, that of the first slot at least `depth[0]` deep on a shortest path to it.

    A shallower slot gets the source of its path.
    """
    cdef const int64_t[::1] starts = opposite.starts
    cdef const int32_t[::1] heads = opposite.heads
    cdef const length_t[::1] weights = opposite.weights
    cdef bint weighted = opposite.weights is not None
    cdef int32_t low = span.start
    cdef int32_t[::1] rank = np.zeros(span.stop - span.start, np.int32)
    found = np.arange(slots.shape[0], dtype=np.int32)
    cdef int32_t[::1] anchor = found
    cdef Py_ssize_t place, parent
    cdef int64_t arc
    with nogil:
        for place in range(slots.shape[0]):
            for arc in range(starts[slots[place]], starts[slots[place] + 1]):
                parent = rank[heads[arc] - low] - 1
                if parent < 0:
                    continue
                if lengths[parent] + (weights[arc] if weighted else 1) == lengths[place]:
                    if not lengths[parent] < depth[0] <= lengths[place]:
                        anchor[place] = anchor[parent]
                    break
            rank[slots[place] - low] = place + 1
    return found
