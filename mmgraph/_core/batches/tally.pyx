"""A histogram whose bins double in width whenever a distance would not fit."""

import numpy as np

BIN_COUNT = BINS


cdef class Tally:
    def __init__(self, Py_ssize_t modes, int exponent):
        self.bins = np.zeros(BINS, np.int64)
        self.best = np.zeros(modes, np.int64)
        self.only = np.zeros(modes, np.int64)
        self.exponent = exponent
        self.scale = 2.0 ** -exponent

    cdef void widen(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(BINS // 2):
            self.bins[i] = self.bins[2 * i] + self.bins[2 * i + 1]
        self.bins[BINS // 2:] = 0
        self.exponent += 1
        self.scale /= 2
        self.total /= 2

    def arrays(self):
        """The bins; and for each mode, the pairs where it is best and those that it alone joins."""
        return np.asarray(self.bins), np.asarray(self.best), np.asarray(self.only)
