from libc.stdint cimport int32_t, uint64_t

cdef enum:
    LEAF_SIZE = 16
    # Deeper nodes are cut in half by position, so no path is longer than this plus 32.
    MAX_VALUE_DEPTH = 64


cdef struct Node:
    int32_t first  # the node holds the rows from `first` up to `last`
    int32_t last
    int32_t open  # how many of them are not closed
    int32_t left  # 0 until the node is split; the right child is `left + 1`
    int32_t parent
    int32_t depth


cdef class Tree:
    cdef readonly object rows, ids
    cdef object maxima, nodes
    cdef readonly int bits
    cdef readonly Py_ssize_t columns
    cdef Py_ssize_t words, node_count, node_room
    cdef uint64_t tops  # the top bit of every lane
    cdef uint64_t* row_words
    cdef uint64_t* maximum_words
    cdef int32_t* id_at
    cdef Node* node_at

    cdef void bind(self) except *
    cdef void split(self, int32_t index) noexcept nogil
    cdef void measure(self, int32_t index) noexcept nogil
    cdef void refresh(self, int32_t index) noexcept nogil
    cdef Py_ssize_t choose_cut(self, int32_t index, uint64_t* cut) noexcept nogil


cdef inline uint64_t lane_of(const uint64_t* row, Py_ssize_t column, int bits) noexcept nogil:
    cdef size_t bit = column * bits
    return (row[bit >> 6] >> (bit & 63)) & (~(<uint64_t>0) >> (64 - bits))
