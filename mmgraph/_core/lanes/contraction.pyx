"""Takes vertices of few arcs out of a graph, and keeps its distances by shortcuts.

This is a partial contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008). A
vertex goes only if it leaves about as few shortcuts as it had arcs. It keeps the arcs that it had
when it left; those that stay are the *core*.

The lists of arcs grow inside one arena. They may hold parallel arcs and arcs to removed vertices
until `tidy`, so that a removal never has to read the whole list of a hub.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t

cdef enum:
    MOST_ARCS = 32  # of a vertex that is removed at the price of shortcuts
    WITNESS_ARCS = 192  # that one search for a way round may read
    SHORT_LIST = 48

cdef enum Mark:
    CHANGED = 1  # since it was last refused
    RESTING = 2  # a neighbour left in this pass; going on here would make long chains
    REMOVED = 4
    STACKED = 8


cdef struct Vertex:
    int64_t first
    int32_t size
    int32_t room
    int32_t degree  # its arcs to vertices that remain


cdef struct Graph:
    Py_ssize_t n
    bint directed
    bint sources_go
    # Arcs out of each vertex, and arcs into it. If undirected, both are the same lists.
    Vertex* lists[2]
    int32_t* heads
    int64_t used
    int64_t room
    uint8_t* marks
    int32_t* places  # scratch; -1 between uses
    void* tentative  # scratch; infinite between uses, and for good in the last entry
    int32_t* stack  # vertices that may be free to remove
    Py_ssize_t height
    int32_t* removed
    Py_ssize_t removed_count
    const uint8_t* cancel


cdef struct Shortcut:
    int32_t inward  # places in the two lists of the vertex between
    int32_t outward


cdef inline void tidy(Graph* g, Vertex* own, length_t* weights) noexcept nogil:
    cdef int32_t* heads = g.heads + own.first
    cdef int32_t i, head, size = 0
    weights += own.first
    for i in range(own.size):
        head = heads[i]
        if g.marks[head] & REMOVED:
            continue
        if g.places[head] >= 0:
            weights[g.places[head]] = min(weights[g.places[head]], weights[i])
        else:
            g.places[head], heads[size], weights[size] = size, head, weights[i]
            size += 1
    for i in range(size):
        g.places[heads[i]] = -1
    own.size = own.degree = size


cdef inline void link(
    Graph* g, Vertex* own, int32_t head, length_t weight, length_t* weights
) noexcept nogil:
    cdef int64_t arc
    if own.size <= SHORT_LIST:
        for arc in range(own.first, own.first + own.size):
            if g.heads[arc] == head:
                weights[arc] = min(weights[arc], weight)
                return
    if own.size == own.room:
        for arc in range(own.size):
            g.heads[g.used + arc] = g.heads[own.first + arc]
            weights[g.used + arc] = weights[own.first + arc]
        own.first, own.room = g.used, 2 * own.room
        g.used += own.room
    g.heads[own.first + own.size], weights[own.first + own.size] = head, weight
    own.size += 1
    own.degree += 1


cdef inline Py_ssize_t look_around(
    Graph* g, int32_t source, int32_t avoided, length_t limit, const length_t* weights,
    int32_t* met,
) noexcept nogil:
    """A short search, which leaves lengths of real paths in `tentative`, at the vertices `met`."""
    cdef length_t* tentative = <length_t*>g.tentative
    cdef length_t infinity = tentative[g.n], length, further
    cdef Py_ssize_t count = 1, done = 0, least, i, budget = WITNESS_ARCS
    cdef int64_t arc
    cdef int32_t head
    cdef Vertex own
    met[0], tentative[source] = source, 0
    while done < count and budget > 0:
        # The frontier is so small that a heap would not pay.
        least = done
        for i in range(done + 1, count):
            if tentative[met[i]] < tentative[met[least]]:
                least = i
        met[done], met[least] = met[least], met[done]
        own, length = g.lists[0][met[done]], tentative[met[done]]
        done += 1
        if own.size > budget:
            continue
        budget -= own.size + 4
        for arc in range(own.first, own.first + own.size):
            head, further = g.heads[arc], length + weights[arc]
            if further <= limit and further < tentative[head] and head != avoided:
                if not g.marks[head] & REMOVED:
                    met[count] = head
                    count += tentative[head] == infinity
                    tentative[head] = further
    return count


cdef inline Py_ssize_t find_shortcuts(
    Graph* g, int32_t vertex, const length_t* weights, Shortcut* found, Py_ssize_t most
) noexcept nogil:
    """Those that its removal needs. It gives up after one more than `most`."""
    cdef length_t* tentative = <length_t*>g.tentative
    cdef length_t infinity = tentative[g.n], limit, length
    cdef Vertex inward = g.lists[1][vertex], outward = g.lists[0][vertex]
    cdef int32_t[WITNESS_ARCS + 2] met
    cdef int32_t i, j, first, source
    cdef Py_ssize_t count = 0, met_count, place
    for i in range(inward.size):
        source, first, limit = g.heads[inward.first + i], 0 if g.directed else i + 1, -1
        for j in range(first, outward.size):
            if g.heads[outward.first + j] != source:
                limit = max(limit, weights[inward.first + i] + weights[outward.first + j])
        if limit < 0:
            continue
        met_count = look_around(g, source, vertex, limit, weights, met)
        for j in range(first, outward.size):
            length = weights[inward.first + i] + weights[outward.first + j]
            if length < tentative[g.heads[outward.first + j]]:
                found[count] = Shortcut(i, j)
                count += 1
        for place in range(met_count):
            tentative[met[place]] = infinity
        if count > most:
            break
    return count


cdef inline bint is_free(Graph* g, int32_t vertex) noexcept nogil:
    """No path goes through it."""
    if g.directed:
        return g.lists[0][vertex].degree <= 0 or (g.sources_go and g.lists[1][vertex].degree <= 0)
    return g.lists[0][vertex].degree <= 1


cdef inline void remove(Graph* g, int32_t vertex, length_t* weights) noexcept nogil:
    """Its lists are tidy, and its shortcuts in place."""
    cdef int side
    cdef int64_t arc
    cdef int32_t head
    cdef Vertex own
    cdef Vertex* other
    g.marks[vertex] = REMOVED
    g.removed[g.removed_count] = vertex
    g.removed_count += 1
    for side in range(1 + g.directed):
        own = g.lists[side][vertex]
        for arc in range(own.first, own.first + own.size):
            head = g.heads[arc]
            other = g.lists[1 - side] + head
            other.degree -= 1
            if other.size <= SHORT_LIST or other.size > 2 * other.degree:
                tidy(g, other, weights)
            g.marks[head] |= CHANGED | RESTING
            if is_free(g, head) and not g.marks[head] & STACKED:
                g.marks[head] |= STACKED
                g.stack[g.height] = head
                g.height += 1


cdef inline void remove_stacked(Graph* g, length_t* weights) noexcept nogil:
    cdef int32_t vertex
    while g.height and not cancelled(g.cancel):
        g.height -= 1
        vertex = g.stack[g.height]
        g.marks[vertex] &= ~STACKED
        tidy(g, g.lists[0] + vertex, weights)
        tidy(g, g.lists[1] + vertex, weights)
        if is_free(g, vertex):
            remove(g, vertex, weights)


cdef inline bint has_room(Graph* g, int32_t vertex) noexcept nogil:
    """Whether the arena could take every shortcut, if each neighbour's list had to move."""
    cdef int64_t arc, needed = 0
    cdef int side
    cdef Vertex own, other
    for side in range(1 + g.directed):
        own = g.lists[side][vertex]
        for arc in range(own.first, own.first + own.size):
            other = g.lists[1 - side][g.heads[arc]]
            needed += 4 * (<int64_t>other.size + MOST_ARCS)
    return g.used + needed <= g.room


cdef inline bint try_to_remove(Graph* g, int32_t vertex, length_t* weights) noexcept nogil:
    cdef Shortcut[4 * MOST_ARCS] found
    cdef Vertex* inward = g.lists[1] + vertex
    cdef Vertex* outward = g.lists[0] + vertex
    cdef Py_ssize_t i, count, most
    cdef int32_t tail, head
    cdef length_t length
    tidy(g, inward, weights)
    tidy(g, outward, weights)
    g.marks[vertex] &= ~CHANGED
    if max(inward.size, outward.size) > MOST_ARCS or not has_room(g, vertex):
        return False
    most = inward.size + outward.size + 2 if g.directed else outward.size + 1
    count = find_shortcuts(g, vertex, weights, found, most)
    if count > most:
        return False
    for i in range(count):
        tail = g.heads[inward.first + found[i].inward]
        head = g.heads[outward.first + found[i].outward]
        length = weights[inward.first + found[i].inward] + weights[outward.first + found[i].outward]
        link(g, g.lists[0] + tail, head, length, weights)
        link(g, g.lists[1] + head, tail, length, weights)
    remove(g, vertex, weights)
    remove_stacked(g, weights)
    return True


cdef void contract_all(Graph* g, int32_t* left, int most_arcs, length_t* weights) noexcept nogil:
    """Passes over the vertices `left`, which admit more arcs while enough of them succeed."""
    cdef Py_ssize_t i, kept, tried, gone, count = g.n
    cdef int32_t vertex
    cdef int64_t cap = 2
    cdef int side
    # Sinks go first: a DAG is then all on the way down, which is the faster one.
    for side in range(1 + g.directed):
        g.sources_go = side
        for vertex in range(g.n):
            if is_free(g, vertex) and not g.marks[vertex] & REMOVED:
                g.marks[vertex] |= STACKED
                g.stack[g.height] = vertex
                g.height += 1
        remove_stacked(g, weights)
    while cap <= most_arcs and not cancelled(g.cancel):
        kept = tried = gone = 0
        for i in range(count):
            vertex = left[kept] = left[i]
            g.marks[vertex] &= ~RESTING
            kept += not g.marks[vertex] & REMOVED
        count = kept
        for i in range(count):
            vertex = left[i]
            if g.marks[vertex] == CHANGED and not cancelled(g.cancel):
                if <int64_t>g.lists[0][vertex].degree * g.lists[1][vertex].degree <= cap * cap:
                    tried += 1
                    gone += try_to_remove(g, vertex, weights)
        if 16 * gone <= count:
            if tried > 64 and 8 * gone < tried and 16 * tried > count:
                break
            cap += 1 + cap // 4
    for vertex in range(g.n):
        if not g.marks[vertex] & REMOVED:
            tidy(g, g.lists[0] + vertex, weights)
            tidy(g, g.lists[1] + vertex, weights)


VERTEX = np.dtype([("first", "i8"), ("size", "i4"), ("room", "i4"), ("degree", "i4")], align=True)


def contract(
    Vertex[:, ::1] lists, int32_t[::1] heads, length_t[::1] weights, int64_t used,
    length_t[::1] tentative, int most_arcs, const uint8_t[::1] cancel,
):
    """Returns the removed vertices, in order. Afterwards every list is tidy.

    `lists` has one row of VERTEX, or two if directed. The arena is `heads` and `weights`, filled
    up to `used`. `tentative` has n + 1 infinite entries.
    """
    cdef Graph g
    cdef Py_ssize_t n = lists.shape[1]
    cdef uint8_t[::1] marks = np.full(n, CHANGED, np.uint8)
    cdef int32_t[::1] places = np.full(n, -1, np.int32), left = np.arange(n, dtype=np.int32)
    cdef int32_t[::1] stack = np.empty(n, np.int32), removed = np.empty(n, np.int32)
    g.n, g.directed, g.used, g.room = n, lists.shape[0] == 2, used, heads.shape[0]
    g.lists[0], g.lists[1] = &lists[0, 0], &lists[lists.shape[0] - 1, 0]
    g.heads, g.tentative = &heads[0], &tentative[0]
    g.marks, g.places, g.stack, g.removed = &marks[0], &places[0], &stack[0], &removed[0]
    g.height = g.removed_count = 0
    g.cancel = &cancel[0]
    with nogil:
        contract_all(&g, &left[0], most_arcs, &weights[0])
    return np.asarray(removed)[:g.removed_count]
