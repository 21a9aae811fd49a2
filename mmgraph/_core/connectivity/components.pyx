"""Strong and weak components of a CSR graph, in linear time and without recursion."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport length_t
from mmgraph._core.connectivity.signals cimport check_signals


def strong(const int64_t[::1] starts, const int32_t[::1] heads):
    """Each node's component and their count. Arcs never lower the number.

    This is Pearce's one-array form of Tarjan's algorithm. Roots are tried from the last node down,
    so the components of each mode are consecutive, and the modes are in order.
    """
    cdef Py_ssize_t n = starts.shape[0] - 1, root, depth, waiting = 0, steps = 0
    answer = np.zeros(n, np.int32)
    # 0: unseen. Then the lowest visit number reached; once finished, `label`, which is above all.
    cdef int32_t[::1] low = answer
    cdef int32_t[::1] path = np.empty(n, np.int32), own = np.empty(n, np.int32)
    cdef int32_t[::1] stack = np.empty(n, np.int32)
    cdef int64_t[::1] cursor = np.empty(n, np.int64)
    cdef int64_t arc, visit = 0, label = n
    cdef int32_t node, head
    with nogil:
        for root in range(n - 1, -1, -1):
            if low[root]:
                continue
            depth, head = -1, root
            while True:
                steps += 1
                check_signals(steps)
                if head >= 0:
                    depth += 1
                    visit += 1
                    path[depth], cursor[depth] = head, starts[head]
                    low[head] = own[depth] = visit
                node, head = path[depth], -1
                for arc in range(cursor[depth], starts[node + 1]):
                    if not low[heads[arc]]:
                        head, cursor[depth] = heads[arc], arc
                        break
                    low[node] = min(low[node], low[heads[arc]])
                if head >= 0:
                    continue
                if low[node] == own[depth]:
                    while waiting and low[stack[waiting - 1]] >= own[depth]:
                        waiting -= 1
                        low[stack[waiting]] = label
                    low[node] = label
                    label -= 1
                    visit = own[depth] - 1
                else:
                    stack[waiting] = node
                    waiting += 1
                depth -= 1
                if depth < 0:
                    break
    if n:
        answer -= label + 1
    return answer, n - label


cdef inline int32_t find(int32_t* parents, int32_t node) noexcept nogil:
    while parents[node] != node:
        parents[node] = parents[parents[node]]
        node = parents[node]
    return node


def weak(const int64_t[::1] starts, const int32_t[::1] heads, bint symmetric, firsts=None):
    """Each node's component, ignoring direction, and their count; numbered by first node.

    In a symmetric graph, `firsts` may give the first node for all nodes of some components, and
    each other node itself. It is overwritten.
    """
    cdef int32_t n = starts.shape[0] - 1, node, ours, theirs, count = 0
    answer = np.arange(n, dtype=np.int32) if firsts is None else firsts
    cdef int32_t[::1] parents = answer
    cdef int64_t arc
    with nogil:
        for node in range(n):
            check_signals(node)
            if symmetric and parents[node] != node:
                continue
            ours = find(&parents[0], node)
            for arc in range(starts[node], starts[node + 1]):
                if heads[arc] < node or not symmetric:
                    theirs = find(&parents[0], heads[arc])
                    parents[max(ours, theirs)] = min(ours, theirs)
                    ours = min(ours, theirs)
        # A parent always comes before its child, so it already holds its final number.
        for node in range(n):
            if parents[node] == node:
                parents[node] = count
                count += 1
            else:
                parents[node] = parents[parents[node]]
    return answer, count


def best_members(components, const int32_t[::1] chosen, const length_t[::1] merits):
    """The first node of greatest merit in each of the chosen components."""
    cdef const int64_t[::1] starts = components.starts
    cdef const int32_t[::1] members = components.members
    answer = np.empty(chosen.shape[0], np.int32)
    cdef int32_t[::1] best = answer
    cdef Py_ssize_t i, place
    with nogil:
        for i in range(chosen.shape[0]):
            best[i] = members[starts[chosen[i]]]
            for place in range(starts[chosen[i]] + 1, starts[chosen[i] + 1]):
                if merits[members[place]] > merits[best[i]]:
                    best[i] = members[place]
    return answer


def inner_arcs(
    const int64_t[::1] starts, const int32_t[::1] heads, const int32_t[::1] of_node,
    const uint8_t[::1] chosen,
):
    """The arcs inside the chosen components: where each node's start, and their old numbers."""
    new_starts, numbers = np.zeros(starts.shape[0], np.int64), np.empty(heads.shape[0], np.int64)
    cdef int64_t[::1] ends = new_starts[1:], kept = numbers
    cdef Py_ssize_t node
    cdef int64_t arc, count = 0
    with nogil:
        for node in range(of_node.shape[0]):
            check_signals(node)
            if chosen[of_node[node]]:
                for arc in range(starts[node], starts[node + 1]):
                    kept[count] = arc
                    count += of_node[heads[arc]] == of_node[node]
            ends[node] = count
    return new_starts, numbers[:count]


def all_arcs_return(layout, const length_t[::1] weights, const length_t[::1] opposite_weights):
    """Whether each arc has an opposite one of the same weight. Without weights, pass empty ones."""
    cdef const int64_t[::1] starts = layout.forward.starts, opposite_starts = layout.backward.starts
    cdef const int32_t[::1] heads = layout.forward.heads, tails = layout.backward.heads
    # The latest arc into each slot, among those read so far.
    cdef int64_t[::1] arc_to = np.zeros(layout.slots, np.int64)
    cdef bint weighted = layout.weighted, alike = True
    cdef Py_ssize_t slot = 0
    cdef int64_t arc, twin
    with nogil:
        while alike and slot < arc_to.shape[0]:
            check_signals(slot)
            alike = starts[slot + 1] == opposite_starts[slot + 1]
            for arc in range(starts[slot], starts[slot + 1]):
                arc_to[heads[arc]] = arc + 1
            for arc in range(starts[slot], opposite_starts[slot + 1]):
                twin = arc_to[tails[arc]] - 1
                if twin < starts[slot] or (weighted and weights[twin] != opposite_weights[arc]):
                    alike = False
            slot += 1
    return alike
