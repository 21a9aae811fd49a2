"""The memory of one thread's bit-parallel BFS. The steps are in wave.pxd."""

import numpy as np

from mmgraph._core import simd

from mmgraph._core.bitsets cimport LANES

BATCH = LANES


def bytes_needed(layout):
    return (2 * sizeof(Lanes) + 13) * layout.slots + sizeof(Lanes) * layout.n


cdef class WaveSpace:
    def __init__(self, layout, adjacency, opposite, cancel):
        cdef Wave* wave = &self.wave
        self.arrays = []
        self.simd_level = simd.level()
        wave.n, wave.slots = layout.n, layout.slots
        wave.starts = <int64_t*>self.hold(adjacency.starts)
        wave.heads = <int32_t*>self.hold(adjacency.heads)
        wave.opposite_starts = <int64_t*>self.hold(opposite.starts)
        wave.opposite_heads = <int32_t*>self.hold(opposite.heads)
        wave.slot_vertex = <int32_t*>self.hold(layout.slot_vertex)
        wave.vertex_starts = <int64_t*>self.hold(layout.vertex_starts)
        wave.vertex_slots = <int32_t*>self.hold(layout.vertex_slots)
        wave.cancel = <uint8_t*>self.hold(cancel)
        wave.seen = self.new_lanes(layout.slots)
        wave.upcoming = self.new_lanes(layout.slots)
        wave.ball = self.new_lanes(layout.n)
        wave.marks = <uint8_t*>self.hold(np.zeros(layout.slots, np.uint8))
        # The lists are written one entry past their end, to avoid a branch.
        wave.changed = <int32_t*>self.hold(np.empty(layout.slots + 1, np.int32))
        wave.spare = <int32_t*>self.hold(np.empty(layout.slots + 1, np.int32))
        wave.touched = <int32_t*>self.hold(np.empty(layout.slots + 1, np.int32))

    cdef void* hold(self, array) except NULL:
        """The address of a contiguous array, which then lives as long as this object."""
        cdef const uint8_t[::1] raw = array.view(np.uint8) if len(array) else bytes(1)
        self.arrays.append(raw)
        return <void*>&raw[0]

    cdef Lanes* new_lanes(self, Py_ssize_t count) except NULL:
        cdef size_t address = <size_t>self.hold(np.zeros((count + 1) * sizeof(Lanes), np.uint8))
        return <Lanes*>((address + sizeof(Lanes) - 1) // sizeof(Lanes) * sizeof(Lanes))
