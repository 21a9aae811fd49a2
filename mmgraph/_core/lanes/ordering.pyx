"""Orders a hierarchy's vertices, so that passes over them are few and stay in the cache."""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core.common cimport cancelled, length_t
from mmgraph._core.search.heap cimport (
    Entry, Heap, heap_free, heap_init, heap_push, heap_restart, heap_take_least, key_of,
)


def nearest_first(
    const int64_t[::1] starts, const int32_t[::1] heads, const length_t[::1] weights,
    const int32_t[::1] core, const uint8_t[::1] cancel,
):
    """The `core` as searches from each of its unmet vertices meet it, and the distances found."""
    cdef double[::1] lengths = np.full(starts.shape[0] - 1, INFINITY)
    cdef uint8_t[::1] met = np.zeros(starts.shape[0], np.uint8)
    cdef uint8_t[::1] pool = np.empty((heads.shape[0] + 1) * sizeof(Entry), np.uint8)
    cdef int32_t[::1] order = np.array(core)
    cdef Heap heap
    cdef Entry* entry
    cdef Py_ssize_t root, count = 0
    cdef int64_t arc
    cdef int32_t vertex, head
    cdef double further
    heap_init(&heap)
    with nogil:
        for root in range(core.shape[0]):
            if met[core[root]]:
                continue
            lengths[core[root]] = 0
            heap_restart(&heap, &pool[0])
            heap_push(&heap, 0, core[root])
            entry = heap_take_least(&heap)
            while entry != NULL:
                vertex, entry = entry.slot, heap_free(&heap, entry)
                if not met[vertex]:
                    order[count], met[vertex] = vertex, True
                    count += 1
                    for arc in range(starts[vertex], starts[vertex + 1]):
                        head, further = heads[arc], lengths[vertex] + weights[arc]
                        if further < lengths[head] and not met[head] and not cancelled(&cancel[0]):
                            lengths[head] = further
                            heap_push(&heap, key_of(further), head)
                if entry == NULL:
                    entry = heap_take_least(&heap)
    return np.asarray(order), np.asarray(lengths)


def after_parents(
    const int64_t[::1] starts, const int32_t[::1] children, const int32_t[::1] roots,
    int32_t[::1] parents,
):
    """The `roots` and all below, each as soon as its `parents` are placed. It uses those up."""
    cdef int32_t[::1] order = np.empty(parents.shape[0], np.int32)
    cdef int32_t[::1] stack = np.empty(parents.shape[0], np.int32)
    cdef Py_ssize_t root, height, count = 0
    cdef int64_t arc
    cdef int32_t vertex
    with nogil:
        for root in range(roots.shape[0]):
            stack[0], height = roots[root], 1
            while height:
                height -= 1
                vertex = order[count] = stack[height]
                count += 1
                for arc in range(starts[vertex], starts[vertex + 1]):
                    parents[children[arc]] -= 1
                    if not parents[children[arc]]:
                        stack[height] = children[arc]
                        height += 1
    return np.asarray(order)[:count]
