"""Strong and weak components of a CSR graph, in linear time and without recursion."""

import numpy as np

from libc.stdint cimport int32_t, int64_t


def strong(const int64_t[::1] starts, const int32_t[::1] heads):
    """Each node's component and their count. Arcs never lower the number.

    This is Pearce's one-array form of Tarjan's algorithm. Roots are tried from the last node down,
    so the components of each mode are consecutive, and the modes are in order.
    """
    cdef Py_ssize_t n = starts.shape[0] - 1, root, depth, waiting = 0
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


def weak(const int64_t[::1] starts, const int32_t[::1] heads, bint symmetric):
    """Each node's component, ignoring direction, and their count; numbered by first node."""
    cdef int32_t n = starts.shape[0] - 1, node, ours, theirs, count = 0
    answer = np.arange(n, dtype=np.int32)
    cdef int32_t[::1] parents = answer
    cdef int64_t arc
    with nogil:
        for node in range(n):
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
