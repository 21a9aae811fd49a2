"""The two passes of a counting sort."""

from libc.stdint cimport int32_t, int64_t

ctypedef fused item_t:
    int32_t
    int64_t


def count(const int32_t[::1] keys, int64_t[::1] counts):
    cdef Py_ssize_t i
    with nogil:
        for i in range(keys.shape[0]):
            counts[keys[i]] += 1


def scatter(
    const int32_t[::1] keys, int64_t[::1] cursors, const item_t[::1] items, item_t[::1] grouped
):
    cdef Py_ssize_t i
    with nogil:
        for i in range(keys.shape[0]):
            grouped[cursors[keys[i]]] = items[i]
            cursors[keys[i]] += 1
