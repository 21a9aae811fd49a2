"""The memory of one thread's search in lanes."""

import numpy as np

from mmgraph._core.common cimport popcount

from mmgraph._core import simd

BYTES_PER_ROW = ROW_BYTES


cdef class LaneSpace:
    """`memory` is bytes for one row more than there are; spaces of other types may share it."""

    def __init__(self, hierarchy, typed, exits, memory, cancel):
        cdef Py_ssize_t rows = len(exits.vertices)
        cdef Lanes* lanes = &self.lanes
        self.arrays, self.simd_level = [], simd.level()
        kinds = {"uint16": UINT16, "int32": INT32, "int64": INT64, "float64": FLOAT64}
        lanes.kind, self.count = kinds[typed.dtype.name], ROW_BYTES // typed.dtype.itemsize
        lanes.cancel = <uint8_t*>self.hold(cancel)
        lanes.mode_starts = <int64_t*>self.hold(hierarchy.mode_starts)
        lanes.core_ends = <int64_t*>self.hold(hierarchy.core_ends)
        lanes.row_modes = <int32_t*>self.hold(hierarchy.row_modes)
        lanes.up, lanes.down = self.hold_arcs(typed.up), self.hold_arcs(typed.down)
        lanes.above = self.hold_arcs(typed.above)
        lanes.orders = <int32_t*>self.hold(hierarchy.orders.reshape(-1))
        lanes.order_count, lanes.order_size = hierarchy.orders.shape
        self.labels = _aligned(memory, rows).view(typed.dtype).reshape(rows, self.count)
        lanes.rows = self.hold(self.labels.reshape(-1))
        lanes.live = <uint64_t*>self.hold(np.zeros(rows // 64 + 1, np.uint64))
        lanes.fallen = <uint64_t*>self.hold(np.zeros(rows // 64 + 1, np.uint64))
        lanes.stale = <uint8_t*>self.hold(np.zeros(rows, np.uint8))
        modes = len(hierarchy.core_ends)
        lanes.modes, lanes.mode_count = <int32_t*>self.hold(np.empty(modes, np.int32)), 0
        lanes.mode_is_live = <uint8_t*>self.hold(np.zeros(modes, np.uint8))
        own = _aligned(np.zeros((CHUNK + 4) * ROW_BYTES, np.uint8), CHUNK + 3)
        own = own.view(typed.dtype).reshape(-1, self.count)
        own[0] = typed.far
        lanes.far, lanes.largest = self.hold(own[0]), self.hold(own[1])
        self.largest, lanes.chunk = own[1], self.hold(own[2:].reshape(-1))
        lanes.exits = Exits(
            len(exits.starts) - 1, <int64_t*>self.hold(exits.starts),
            <int32_t*>self.hold(exits.rows), <int32_t*>self.hold(exits.vertices), NULL,
            <uint64_t*>self.hold(np.zeros(len(exits.starts) // 64 + 1, np.uint64)),
        )

    def count_targets(self, const int32_t[::1] multiples):
        """Say how many targets each vertex stands for. None is one each."""
        self.multiples = multiples
        self.lanes.exits.multiples = NULL
        if multiples is not None:
            self.lanes.exits.multiples = &multiples[0]

    @property
    def work(self):
        """The arcs that the last search relaxed."""
        return self.lanes.work

    @property
    def live(self):
        """How many rows the last search wrote."""
        cdef Py_ssize_t i, count = 0
        for i in range(len(self.labels) // 64 + 1):
            count += popcount(self.lanes.live[i])
        return count

    cdef void* hold(self, array) except NULL:
        """The address of a contiguous array, which then lives as long as this object."""
        cdef const uint8_t[::1] raw = array.view(np.uint8) if len(array) else bytes(1)
        self.arrays.append(raw)
        return <void*>&raw[0]

    cdef Arcs hold_arcs(self, arcs) except *:
        starts, rows, weights = arcs
        return Arcs(<int64_t*>self.hold(starts), <int32_t*>self.hold(rows), self.hold(weights))


def _aligned(memory, rows):
    skipped = -memory.ctypes.data % ROW_BYTES
    return memory[skipped:skipped + rows * ROW_BYTES]
