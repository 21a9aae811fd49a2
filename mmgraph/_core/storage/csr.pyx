"""Builds the slot graph from edges that are grouped by mode, without sorting the arcs.

`members` finds each mode's vertices, `number_slots` joins them, and `fill` counts, scatters and
merges the arcs. Calls on disjoint ranges of modes may run at the same time.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.stdlib cimport qsort

from mmgraph._core.common cimport (
    cancelled, clear_bit, has_bit, length_t, prefetch, set_bit, trailing_zeros,
)

cdef enum:
    _FORWARD = 1
    _BACKWARD = 2
    LOOKAHEAD = 16
    POLL_EVERY = 65536

FORWARD = _FORWARD
BACKWARD = _BACKWARD
BOTH = _FORWARD | _BACKWARD


cdef struct Mode:
    # One mode's edges, seen in the direction being built.
    Py_ssize_t edges
    const int32_t* tails
    const int32_t* heads
    const uint8_t* kept_loops
    bint symmetric
    int32_t first_slot
    int32_t last_slot
    const int32_t* slot_of  # NULL if the mode has every vertex, so no look-up is needed
    const uint8_t* cancel


cdef inline bint stops(const Mode* mode, Py_ssize_t step) noexcept nogil:
    """Polls at step 0 too, so no pass builds on one that was cut short."""
    return step & (POLL_EVERY - 1) == 0 and cancelled(mode.cancel)


cdef inline int32_t slot(const Mode* mode, int32_t vertex) noexcept nogil:
    return mode.first_slot + vertex if mode.slot_of == NULL else mode.slot_of[vertex]


cdef inline bint counts(const Mode* mode, Py_ssize_t edge) noexcept nogil:
    return mode.tails[edge] != mode.heads[edge] or (
        mode.kept_loops != NULL and mode.kept_loops[edge]
    )


cdef int ascending(const void* a, const void* b) noexcept nogil:
    return (<const int32_t*>a)[0] - (<const int32_t*>b)[0]


cdef Py_ssize_t list_members(
    const Mode* mode, uint64_t* marks, Py_ssize_t words, int32_t* members
) noexcept nogil:
    """Write the mode's vertices in order, and leave `marks` clear."""
    cdef Py_ssize_t edge, word, size = 0
    cdef int32_t vertex
    cdef int end
    if mode.edges * 16 >= words:
        for edge in range(mode.edges):
            if counts(mode, edge):
                set_bit(marks, mode.tails[edge])
                set_bit(marks, mode.heads[edge])
        for word in range(words):
            while marks[word]:
                members[size] = 64 * word + trailing_zeros(marks[word])
                marks[word] &= marks[word] - 1
                size += 1
        return size
    # A small mode must not pay for a scan of all vertices.
    for edge in range(mode.edges):
        for end in range(2):
            vertex = mode.heads[edge] if end else mode.tails[edge]
            if counts(mode, edge) and not has_bit(marks, vertex):
                set_bit(marks, vertex)
                members[size] = vertex
                size += 1
    for word in range(size):
        clear_bit(marks, members[word])
    qsort(members, size, sizeof(int32_t), ascending)
    return size


cdef void place_rows(const Mode* mode, int64_t* starts, int64_t offset) noexcept nogil:
    cdef Py_ssize_t edge, ahead, row
    cdef int64_t degree
    cdef Mode m = mode[0]
    for edge in range(m.edges):
        if stops(&m, edge):
            return
        ahead = edge + 2 * LOOKAHEAD
        if ahead < m.edges and counts(&m, ahead):
            prefetch(starts + slot(&m, m.tails[ahead]))
            prefetch(starts + slot(&m, m.heads[ahead]))
        if counts(&m, edge):
            starts[slot(&m, m.tails[edge])] += 1
            if m.symmetric:
                starts[slot(&m, m.heads[edge])] += 1
    for row in range(m.first_slot, m.last_slot):
        degree = starts[row]
        starts[row] = offset
        offset += degree


cdef void scatter_arcs(
    const Mode* mode, const length_t* edge_weights, int64_t* cursors, int32_t* heads,
    length_t* weights,
) noexcept nogil:
    """Afterwards each row's cursor stands at its end."""
    cdef Py_ssize_t edge, ahead
    cdef int32_t tail, head
    cdef Mode m = mode[0]
    for edge in range(m.edges):
        if stops(&m, edge):
            return
        # Each arc costs two dependent cache misses, so both are requested early.
        ahead = edge + 2 * LOOKAHEAD
        if ahead < m.edges and counts(&m, ahead):
            prefetch(cursors + slot(&m, m.tails[ahead]))
            prefetch(cursors + slot(&m, m.heads[ahead]))
        ahead = edge + LOOKAHEAD
        if ahead < m.edges and counts(&m, ahead):
            prefetch(heads + cursors[slot(&m, m.tails[ahead])])
            if m.symmetric:
                prefetch(heads + cursors[slot(&m, m.heads[ahead])])
        if not counts(&m, edge):
            continue
        tail, head = slot(&m, m.tails[edge]), slot(&m, m.heads[edge])
        heads[cursors[tail]] = head
        if weights != NULL:
            weights[cursors[tail]] = edge_weights[edge]
        cursors[tail] += 1
        if m.symmetric:
            heads[cursors[head]] = tail
            if weights != NULL:
                weights[cursors[head]] = edge_weights[edge]
            cursors[head] += 1


cdef int64_t merge_parallel(
    const Mode* mode, int64_t offset, int64_t* starts, int32_t* heads, length_t* weights,
    uint64_t* marks, int32_t* places,
) noexcept nogil:
    """Keep the lightest of parallel arcs, turn row ends into starts, and return the new end."""
    cdef int64_t arc = offset, kept = offset, end, first, listed, twin
    cdef int32_t row, head, base = mode.first_slot
    for row in range(base, mode.last_slot):
        if stops(mode, row - base):
            break
        end = starts[row]
        first = listed = starts[row] = kept
        while arc < end:
            head = heads[arc]
            if not has_bit(marks, head - base):
                set_bit(marks, head - base)
                heads[kept] = head
                if weights != NULL:
                    weights[kept] = weights[arc]
                kept += 1
            elif weights != NULL:
                # Only rows with parallel arcs pay for recording where each head stands.
                while listed < kept:
                    places[heads[listed] - base] = listed - first
                    listed += 1
                twin = first + places[head - base]
                weights[twin] = min(weights[twin], weights[arc])
            arc += 1
        for twin in range(first, kept):
            marks[(heads[twin] - base) >> 6] = 0
    return kept


cdef class Builder:
    cdef Py_ssize_t n
    cdef const int64_t[::1] edge_starts
    cdef const int32_t[::1] tails, heads, slot_vertex
    cdef const uint8_t[::1] kept_loops, cancel
    cdef int64_t[::1] mode_starts

    def __init__(self, n, edge_starts, tails, heads, kept_loops, cancel):
        self.n = n
        self.cancel = cancel
        self.edge_starts = edge_starts
        self.tails = tails
        self.heads = heads
        self.kept_loops = None if kept_loops is None else kept_loops.view(np.uint8)
        self.mode_starts = np.zeros(len(edge_starts), np.int64)

    cdef Mode mode(self, Py_ssize_t index, int direction) noexcept nogil:
        cdef Mode mode
        cdef int64_t first = self.edge_starts[index]
        mode.edges = self.edge_starts[index + 1] - first
        mode.tails = mode.heads = NULL
        mode.kept_loops = NULL
        if mode.edges:
            mode.tails, mode.heads = &self.tails[first], &self.heads[first]
            if self.kept_loops is not None:
                mode.kept_loops = &self.kept_loops[first]
        if direction == _BACKWARD:
            mode.tails, mode.heads = mode.heads, mode.tails
        mode.symmetric = direction == _FORWARD | _BACKWARD
        mode.first_slot = mode.last_slot = 0
        mode.slot_of = NULL
        mode.cancel = &self.cancel[0]
        return mode

    def members(self, modes):
        """The vertices of each mode in the range, one list after another."""
        cdef Py_ssize_t first = modes[0], last = modes[1]
        room = np.minimum(2 * np.diff(self.edge_starts[first:last + 1]), self.n).sum()
        found = np.empty(room + 1, np.int32)
        cdef int32_t[::1] members = found
        cdef uint64_t[::1] marks = np.zeros(self.n // 64 + 1, np.uint64)
        cdef Py_ssize_t index, size = 0
        cdef Mode mode
        with nogil:
            for index in range(first, last):
                mode = self.mode(index, _FORWARD)
                self.mode_starts[index + 1] = list_members(
                    &mode, &marks[0], marks.shape[0], &members[size]
                )
                size += self.mode_starts[index + 1]
        return found[:size]

    def number_slots(self, slot_vertex):
        """Take the members of all modes, and return where each mode's slots start."""
        self.slot_vertex = slot_vertex
        self.mode_starts = starts = np.cumsum(self.mode_starts)
        return starts

    def fill(self, direction, edge_weights, adjacency, modes):
        """Write these modes' rows, from where their edges would start, and return the end."""
        (starts, heads, weights), (first, last) = adjacency, modes
        if weights is None:
            edge_weights = weights = np.empty(0, np.int32)
        return _fill(self, first, last, direction, edge_weights, starts, heads, weights)


def _fill(
    Builder builder, Py_ssize_t first, Py_ssize_t last, int direction,
    const length_t[::1] edge_weights, int64_t[::1] starts, int32_t[::1] heads,
    length_t[::1] weights,
):
    cdef int32_t[::1] slot_of = np.empty(builder.n, np.int32)
    cdef uint64_t[::1] marks = np.zeros(builder.n // 64 + 1, np.uint64)
    cdef length_t* arc_weights = &weights[0] if weights.shape[0] else NULL
    cdef const length_t* mode_weights = NULL
    cdef int64_t end = builder.edge_starts[first] * (2 if direction == BOTH else 1)
    cdef Py_ssize_t index, row
    cdef Mode mode
    with nogil:
        for index in range(first, last):
            mode = builder.mode(index, direction)
            if not mode.edges:
                continue
            mode.first_slot = builder.mode_starts[index]
            mode.last_slot = builder.mode_starts[index + 1]
            if mode.last_slot - mode.first_slot < builder.n:
                for row in range(mode.first_slot, mode.last_slot):
                    slot_of[builder.slot_vertex[row]] = row
                mode.slot_of = &slot_of[0]
            if arc_weights != NULL:
                mode_weights = &edge_weights[builder.edge_starts[index]]
            place_rows(&mode, &starts[0], end)
            scatter_arcs(&mode, mode_weights, &starts[0], &heads[0], arc_weights)
            # The look-up table is done with, so the merge may use its space.
            end = merge_parallel(
                &mode, end, &starts[0], &heads[0], arc_weights, &marks[0], &slot_of[0]
            )
    return end
