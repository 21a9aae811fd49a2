"""A histogram whose bins double in width whenever a distance would not fit."""

import numpy as np

BIN_COUNT = BINS
GROUP_COUNT = GROUPS


cdef class Tally:
    def __init__(self, Py_ssize_t groups, Py_ssize_t modes, int exponent, bint integral):
        self.groups, self.used, self.exact = groups, 1, integral
        self.bins = np.zeros((groups, BINS + SPILL), np.int64)
        self.best, self.only = np.zeros((2, groups, modes), np.int64)
        self.totals, self.reciprocals = np.zeros((2, groups))
        self.exponent = exponent
        self.scale = 2.0 ** -exponent

    cdef void leave_exact(self) noexcept nogil:
        cdef Py_ssize_t group, i
        for group in range(self.groups * self.exact):
            for i in range(1, self.used):
                self.totals[group] += <double>self.bins[group, i] * i
                self.reciprocals[group] += <double>self.bins[group, i] / i
        self.exact = False

    cdef void widen(self) noexcept nogil:
        cdef Py_ssize_t group, i, half = (self.used + 1) // 2
        self.leave_exact()
        for group in range(self.groups):
            for i in range(half):
                self.bins[group, i] = self.bins[group, 2 * i] + self.bins[group, 2 * i + 1]
            for i in range(half, self.used):
                self.bins[group, i] = 0
            self.totals[group] /= 2
        self.used = half
        self.exponent += 1
        self.scale /= 2

    def arrays(self):
        """The bins, the two sums, and for each mode the pairs where it is best, and alone."""
        self.leave_exact()
        rest = [self.totals, self.reciprocals, self.best, self.only]
        return np.array(self.bins[:, :self.used]), *map(np.asarray, rest)
