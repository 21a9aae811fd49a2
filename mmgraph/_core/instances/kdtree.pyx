"""Exact nearest neighbours among points of few dimensions, by a k-d tree (Bentley 1975).

The tree is implicit. Node 1 holds all rows of ``points``, and node i gives the first half of its
rows to node 2i and the rest to node 2i + 1, cut at the median of its widest axis.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t

cdef enum:
    MAX_DIMENSIONS = 8
    MAX_NEIGHBORS = 16


cdef struct Query:
    Py_ssize_t row
    Py_ssize_t wanted
    # How far the point lies outside the current node, along each axis.
    double gaps[MAX_DIMENSIONS]
    # The best rows so far, nearest first, and their squared distances.
    int32_t rows[MAX_NEIGHBORS]
    double squares[MAX_NEIGHBORS]


@cython.final
cdef class Tree:
    """Reorders ``points`` and ``names`` together. ``axes`` and ``cuts`` have one entry for each
    inner node and one to spare; their length is a power of two, and at most the points'."""

    cdef double[:, ::1] points
    cdef int32_t[::1] names
    cdef int32_t[::1] axes
    cdef double[::1] cuts

    def __init__(self, points, names, axes, cuts):
        self.points, self.names, self.axes, self.cuts = points, names, axes, cuts

    def split(self, int depth):
        """Cut every node at this depth. Call it for each depth in turn."""
        with nogil:
            self._split(1, 0, self.points.shape[0], depth)

    def nearest(self, Py_ssize_t first, Py_ssize_t last, int32_t[:, ::1] neighbors):
        """For these rows, fill ``neighbors[name]`` with the names of the nearest other points."""
        cdef Query query
        cdef Py_ssize_t row, i
        query.wanted = neighbors.shape[1]
        with nogil:
            for i in range(MAX_DIMENSIONS):
                query.gaps[i] = 0
            for row in range(first, last):
                query.row = row
                for i in range(query.wanted):
                    query.squares[i] = INFINITY
                self._search(&query, 1, 0, self.points.shape[0], 0)
                for i in range(query.wanted):
                    neighbors[self.names[row], i] = self.names[query.rows[i]]

    cdef void _split(
        self, Py_ssize_t node, Py_ssize_t start, Py_ssize_t stop, int depth
    ) noexcept nogil:
        cdef Py_ssize_t middle = (start + stop) // 2
        if depth:
            self._split(2 * node, start, middle, depth - 1)
            self._split(2 * node + 1, middle, stop, depth - 1)
        else:
            self.axes[node] = self._widest_axis(start, stop)
            self._select(start, stop - 1, middle, self.axes[node])
            self.cuts[node] = self.points[middle, self.axes[node]]

    cdef int32_t _widest_axis(self, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
        """Judged from a sample, since the choice affects only the speed."""
        cdef Py_ssize_t row, axis, widest = 0, step = 1 + (stop - start) // 64
        cdef double low, high, width = -1
        for axis in range(self.points.shape[1]):
            low = high = self.points[start, axis]
            row = start
            while row < stop:
                low = min(low, self.points[row, axis])
                high = max(high, self.points[row, axis])
                row += step
            if high - low > width:
                widest, width = axis, high - low
        return <int32_t>widest

    cdef void _select(
        self, Py_ssize_t low, Py_ssize_t high, Py_ssize_t place, Py_ssize_t axis
    ) noexcept nogil:
        """Hoare's selection: no row before ``place`` is above it, and none after it below."""
        cdef Py_ssize_t left, right, i
        cdef double pivot
        while low < high:
            left, right, pivot = low, high, self.points[place, axis]
            while left <= right:
                while self.points[left, axis] < pivot:
                    left += 1
                while pivot < self.points[right, axis]:
                    right -= 1
                if left <= right:
                    for i in range(self.points.shape[1]):
                        self.points[left, i], self.points[right, i] = (
                            self.points[right, i], self.points[left, i]
                        )
                    self.names[left], self.names[right] = self.names[right], self.names[left]
                    left, right = left + 1, right - 1
            if right < place:
                low = left
            if place < left:
                high = right

    cdef void _search(
        self, Query* query, Py_ssize_t node, Py_ssize_t start, Py_ssize_t stop, double square
    ) noexcept nogil:
        """``square`` is the squared distance from the point to the node's box."""
        if node >= self.cuts.shape[0]:
            self._scan(query, start, stop)
            return
        cdef Py_ssize_t axis = self.axes[node]
        cdef double gap = self.points[query.row, axis] - self.cuts[node], old = query.gaps[axis]
        cdef Py_ssize_t near = gap >= 0, far = 1 - near
        cdef Py_ssize_t[3] ends = [start, (start + stop) // 2, stop]
        self._search(query, 2 * node + near, ends[near], ends[near + 1], square)
        square += gap * gap - old * old
        if square < query.squares[query.wanted - 1]:
            query.gaps[axis] = gap
            self._search(query, 2 * node + far, ends[far], ends[far + 1], square)
            query.gaps[axis] = old

    cdef void _scan(self, Query* query, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
        cdef Py_ssize_t row, axis, place
        cdef double square, gap
        for row in range(start, stop):
            square = 0
            for axis in range(self.points.shape[1]):
                gap = self.points[row, axis] - self.points[query.row, axis]
                square += gap * gap
            place = query.wanted - 1
            if square < query.squares[place] and row != query.row:
                while place and square < query.squares[place - 1]:
                    query.squares[place] = query.squares[place - 1]
                    query.rows[place] = query.rows[place - 1]
                    place -= 1
                query.squares[place], query.rows[place] = square, <int32_t>row
