"""Bellman-Ford from an all-zero start, with Tarjan's subtree disassembly.

The tree of shortest paths is kept as a list in preorder. When a slot improves, its descendants
leave the tree, and are not scanned until the improvement reaches them. Finding the slot that made
the improvement among them shows a negative cycle at once.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t


def potentials(
    const int64_t[::1] starts, const int32_t[::1] heads, const length_t[::1] weights,
    length_t[::1] found, const uint8_t[::1] cancel,
):
    """Lower `found` from zeros until no arc improves it. Returns a negative cycle, or []."""
    cdef Py_ssize_t n = found.shape[0], front = 0, waiting = n
    # Slot n is the root. A depth of -1 means out of the tree.
    cdef int32_t[::1] after = np.roll(np.arange(n + 1, dtype=np.int32), -1)
    cdef int32_t[::1] before = np.roll(np.arange(n + 1, dtype=np.int32), 1)
    cdef int32_t[::1] depth = np.ones(n + 1, np.int32), parent = np.empty(n, np.int32)
    cdef int32_t[::1] queue = np.arange(n, dtype=np.int32)
    cdef uint8_t[::1] queued = np.ones(n, np.uint8)
    cdef int32_t tail = 0, head = 0, other
    cdef int64_t arc
    cdef length_t length, slack = 0
    cdef bint cyclic = False
    depth[n] = 0
    with nogil:
        while waiting and not cyclic and not cancelled(&cancel[0]):
            tail = queue[front]
            front, waiting, queued[tail] = (front + 1) % n, waiting - 1, 0
            for arc in range(starts[tail], starts[tail + 1] * (depth[tail] >= 0)):
                head, length = heads[arc], found[tail] + weights[arc]
                if length_t is double:
                    # Rounding must neither invent a cycle nor keep a slot out of the tree.
                    slack = 1e-13 * (abs(found[tail]) + abs(weights[arc]))
                if length >= found[head] - slack and (
                    depth[head] >= 0 or length > found[head] + slack
                ):
                    continue
                if depth[head] >= 0:
                    other = after[head]
                    while depth[other] > depth[head]:
                        depth[other] = -1
                        other = after[other]
                    after[before[head]], before[other] = other, before[head]
                    cyclic = head == tail or depth[tail] < 0
                    if cyclic:
                        break
                found[head], parent[head], depth[head] = length, tail, depth[tail] + 1
                after[head], before[head] = after[tail], tail
                before[after[tail]] = head
                after[tail] = head
                if not queued[head]:
                    queue[(front + waiting) % n], queued[head] = head, 1
                    waiting += 1
    cycle = [tail] if cyclic else []
    while cyclic and tail != head:
        tail = parent[tail]
        cycle.append(tail)
    cycle.reverse()
    return cycle
