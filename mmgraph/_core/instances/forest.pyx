"""Kruskal's spanning forest, by union-find with path halving."""

from libc.stdint cimport int32_t, int64_t, uint8_t


def grow(
    const int32_t[::1] tails,
    const int32_t[::1] heads,
    const int64_t[::1] order,
    int32_t[::1] parents,
    uint8_t[::1] taken,
):
    """Try the edges in this order, and mark those that join two trees.

    ``parents`` starts as -1 everywhere; a root holds minus the size of its tree.
    """
    cdef Py_ssize_t i
    cdef int32_t large, small
    with nogil:
        for i in range(order.shape[0]):
            large = _root(&parents[0], tails[order[i]])
            small = _root(&parents[0], heads[order[i]])
            if large != small:
                if parents[large] > parents[small]:
                    large, small = small, large
                parents[large] += parents[small]
                parents[small] = large
                taken[order[i]] = 1


cdef inline int32_t _root(int32_t* parents, int32_t vertex) noexcept nogil:
    while parents[vertex] >= 0:
        if parents[parents[vertex]] >= 0:
            parents[vertex] = parents[parents[vertex]]
        vertex = parents[vertex]
    return vertex
