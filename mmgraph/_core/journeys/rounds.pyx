"""One round of a journey search, as in RAPTOR (Delling, Pajor and Werneck, 2012).

`best` has a label for each vertex, and `aboard` one for each slot. A round boards at the `fresh`
vertices, rides as far as that lowers a slot's label, and alights where that lowers a vertex's.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t, prefetch
from mmgraph._core.search.heap cimport (
    Entry, Heap, heap_free, heap_init, heap_push, heap_restart, heap_take_least, key_of,
)


cdef struct Mode:
    int32_t first, end  # its slots
    const int64_t* starts
    const int32_t* heads
    const int64_t* opposite_starts
    const int32_t* opposite_heads
    int32_t* parents  # of each slot that fell; -1 where it was boarded
    int32_t* seeds
    Py_ssize_t seed_count
    const uint8_t* cancel


cdef void settle(Mode m, const length_t* weights, length_t* aboard, void* pool) noexcept nogil:
    cdef Heap heap
    cdef Entry* entry = NULL
    cdef Py_ssize_t i
    cdef int64_t arc
    cdef int32_t slot, head
    cdef length_t length
    cdef bint helps, outdated
    heap_init(&heap)
    heap_restart(&heap, pool)
    # Most seeds lower no neighbour, and are cheaper to test than to queue.
    for i in range(m.seed_count):
        slot, helps = m.seeds[i], False
        for arc in range(m.starts[slot], m.starts[slot + 1]):
            helps |= aboard[slot] + weights[arc] < aboard[m.heads[arc]]
        if helps:
            heap_push(&heap, key_of(aboard[slot]), slot)
    while True:
        if entry == NULL:
            entry = heap_take_least(&heap)
            if entry == NULL or cancelled(m.cancel):
                return
        slot = entry.slot
        length = aboard[slot]
        outdated = key_of(length) != entry.key
        entry = heap_free(&heap, entry)
        if outdated:
            continue
        for arc in range(m.starts[slot], m.starts[slot + 1]):
            head = m.heads[arc]
            if length + weights[arc] < aboard[head]:
                aboard[head], m.parents[head] = length + weights[arc], slot
                heap_push(&heap, key_of(aboard[head]), head)
                prefetch(m.heads + m.starts[head])
                prefetch(weights + m.starts[head])


cdef void sort_seeds(
    Mode m, const length_t* aboard, length_t unit, int32_t* levels, int32_t* places
) noexcept nogil:
    """By label, in steps of `unit`, which are fewer than the vertices. `places` is all zero."""
    cdef Py_ssize_t i, deepest = 0
    cdef length_t least = aboard[m.seeds[0]]
    cdef int32_t* unsorted = levels + m.seed_count
    for i in range(m.seed_count):
        least = min(least, aboard[m.seeds[i]])
    for i in range(m.seed_count):
        unsorted[i], levels[i] = m.seeds[i], <int32_t>((aboard[m.seeds[i]] - least) / unit)
        places[levels[i] + 1] += 1
        deepest = max(deepest, levels[i])
    for i in range(deepest):
        places[i + 1] += places[i]
    for i in range(m.seed_count):
        m.seeds[places[levels[i]]] = unsorted[i]
        places[levels[i]] += 1
    for i in range(deepest + 2):
        places[i] = 0


cdef inline bint better_from_below(
    Mode m, const length_t* aboard, length_t further, const int32_t* frontier, Py_ssize_t size
) noexcept nogil:
    """Whether it is cheaper to let each slot that could fall look for a parent."""
    cdef int64_t i, pushes = 0, pulls = 0
    for i in range(size):
        pushes += m.starts[frontier[i] + 1] - m.starts[frontier[i]]
    if pushes < m.end - m.first:
        return False
    for i in range(m.first, m.end):
        pulls += (m.opposite_starts[i + 1] - m.opposite_starts[i]) * (aboard[i] > further)
    return pulls < 3 * pushes


cdef void spread(Mode m, length_t unit, length_t* aboard, int32_t* queue) noexcept nogil:
    """Breadth first, where every arc weighs `unit`. The seeds are sorted, and join in turn."""
    cdef Py_ssize_t i, seed = 0, done = 0, size = 0, level_end, open_end
    cdef length_t length = 0, further
    cdef int64_t arc
    cdef int32_t slot
    while not cancelled(m.cancel):
        while seed < m.seed_count:
            slot = m.seeds[seed]
            if m.parents[slot] < 0:
                if done < size and aboard[slot] > length:
                    break
                length, queue[size] = aboard[slot], slot
                size += 1
            seed += 1
        if done == size:
            return
        level_end, further = size, length + unit
        if better_from_below(m, aboard, further, queue + done, size - done):
            # The slots that could fall are listed first, in the room that those that do will take.
            open_end = size
            for slot in range(m.first, m.end):
                queue[open_end] = slot
                open_end += aboard[slot] > further
            for i in range(level_end, open_end):
                slot = queue[i]
                prefetch(m.opposite_heads + m.opposite_starts[queue[min(i + 8, open_end - 1)]])
                for arc in range(m.opposite_starts[slot], m.opposite_starts[slot + 1]):
                    if aboard[m.opposite_heads[arc]] == length:
                        aboard[slot], m.parents[slot] = further, m.opposite_heads[arc]
                        queue[size] = slot
                        size += 1
                        break
        else:
            for i in range(done, level_end):
                for arc in range(m.starts[queue[i]], m.starts[queue[i] + 1]):
                    slot = m.heads[arc]
                    if further < aboard[slot]:
                        aboard[slot], m.parents[slot], queue[size] = further, queue[i], slot
                        size += 1
        done, length = level_end, further


def ride(
    layout, Py_ssize_t first_mode, Py_ssize_t end_mode, const length_t[::1] steps,
    const uint8_t[::1] fresh, const length_t[::1] best, length_t[::1] aboard, int32_t[::1] parents,
    const uint8_t[::1] cancel,
):
    """`steps` has the cost of boarding, and the weight of every arc if they are alike, or 0."""
    cdef const int64_t[::1] mode_starts = layout.mode_starts, starts = layout.forward.starts
    cdef const int64_t[::1] opposite_starts = layout.backward.starts
    cdef const int32_t[::1] heads = layout.forward.heads, opposite_heads = layout.backward.heads
    cdef const int32_t[::1] slot_vertex = layout.slot_vertex
    cdef const length_t[::1] weights = layout.forward.weights
    cdef int64_t first = mode_starts[first_mode], end = mode_starts[end_mode]
    if first == end:
        return
    cdef length_t cost = steps[0], unit = steps[1]
    # Only the pages that a search needs are ever touched.
    cdef int32_t[::1] lists = np.empty(3 * (end - first), np.int32)
    cdef int32_t[::1] places = np.zeros(2 * len(best) + 2 if unit else 1, np.int32)
    cdef uint8_t[::1] pool = np.empty(
        (1 if unit else end - first + starts[end] - starts[first]) * sizeof(Entry), np.uint8
    )
    cdef Mode m = Mode(
        0, 0, &starts[0], &heads[0], &opposite_starts[0], &opposite_heads[0], &parents[0],
        &lists[0], 0, &cancel[0],
    )
    cdef Py_ssize_t mode, i
    cdef int32_t slot, vertex
    with nogil:
        for mode in range(first_mode, end_mode):
            m.first, m.end, m.seed_count = mode_starts[mode], mode_starts[mode + 1], 0
            for slot in range(m.first, m.end):
                vertex, m.seeds[m.seed_count] = slot_vertex[slot], slot
                m.seed_count += fresh[vertex] & (best[vertex] + cost < aboard[slot])
            for i in range(m.seed_count):
                slot = m.seeds[i]
                aboard[slot], parents[slot] = best[slot_vertex[slot]] + cost, -1
            if m.seed_count and unit:
                sort_seeds(m, &aboard[0], unit, m.seeds + m.seed_count, &places[0])
                spread(m, unit, &aboard[0], m.seeds + m.seed_count)
            elif m.seed_count:
                settle(m, &weights[0], &aboard[0], &pool[0])


def alight(
    const int32_t[::1] slot_vertex, Py_ssize_t first, Py_ssize_t end, double tolerance,
    const length_t[::1] aboard, length_t[::1] best, int32_t[::1] via,
):
    """Lower the vertices to these slots, and note in `via` the slot by which each fell."""
    cdef Py_ssize_t slot
    cdef int32_t vertex
    cdef length_t length
    cdef int32_t falls
    with nogil:
        for slot in range(first, end):
            vertex, length = slot_vertex[slot], aboard[slot]
            if length_t is double:
                if length + tolerance * length < best[vertex]:
                    best[vertex], via[vertex] = length, slot
            else:
                # Whether a vertex falls is a coin toss, so there must be no branch.
                falls = -<int32_t>(length < best[vertex])
                via[vertex] ^= (via[vertex] ^ slot) & falls
                best[vertex] = min(best[vertex], length)
