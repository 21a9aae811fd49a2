"""Counts the pairs at each distance from 512 sources at a time, by bit-parallel BFS."""

import numpy as np

from libc.stdint cimport int32_t, int64_t

from mmgraph._core.common cimport cancelled
from mmgraph._core.bitsets cimport (
    LANES, NO_LANES, Counter, Lanes, any_lane, both, count_lanes, counter_add, counter_clear,
    counter_drain, either, without,
)
from mmgraph._core.batches.tally cimport Tally, count_pairs
from mmgraph._core.batches.wave cimport Wave, WaveSpace, advance, finish, gather, look_ahead, start


cdef struct Job:
    Wave* wave
    const int32_t* sources
    Py_ssize_t count
    # For closeness, each source's sum. Otherwise NULL, and the rest is filled.
    double* sums
    const int32_t* slot_modes
    const int32_t* multiples
    int64_t* levels
    int64_t* best
    int64_t* only


cdef inline int64_t pairs_at(Job batch, int32_t vertex, const Lanes* sources) noexcept nogil:
    return <int64_t>batch.multiples[vertex] * count_lanes(sources)


cdef inline void add_reciprocals(Wave* wave, Job batch, const Lanes* everyone) noexcept nogil:
    cdef Lanes arrived
    cdef Counter counter
    cdef int64_t[LANES] arrivals
    cdef Py_ssize_t i, depth = 0
    counter_clear(&counter)
    while wave.full_vertices < wave.n and advance(wave, everyone):
        depth += 1
        for i in range(wave.changed_count):
            gather(wave, i, everyone, &arrived)
            counter_add(&counter, &arrived)
        for i in range(LANES):
            arrivals[i] = 0
        counter_drain(&counter, arrivals)
        for i in range(batch.count):
            batch.sums[i] += <double>arrivals[i] / depth


cdef inline void count_levels(Wave* wave, Job batch, const Lanes* everyone) noexcept nogil:
    cdef Lanes arrived
    cdef Py_ssize_t i, depth = 0
    cdef int64_t pairs
    cdef int32_t slot
    while advance(wave, everyone):
        depth += 1
        pairs = 0
        # Every mode that ties is best, so a shared ball must stay as it is until all have looked.
        for i in range(wave.changed_count):
            look_ahead(wave, i)
            slot = wave.changed[i]
            arrived = without(wave.seen[slot], wave.ball[wave.slot_vertex[slot]])
            batch.best[batch.slot_modes[slot]] += pairs_at(batch, wave.slot_vertex[slot], &arrived)
        for i in range(wave.changed_count):
            gather(wave, i, everyone, &arrived)
            pairs += pairs_at(batch, wave.slot_vertex[wave.changed[i]], &arrived)
        batch.levels[depth] = pairs


cdef inline void count_sole_modes(Wave* wave, Job batch, int32_t vertex) noexcept nogil:
    cdef Lanes once = NO_LANES, twice = NO_LANES, alone
    cdef Py_ssize_t own
    cdef int32_t slot
    for own in range(wave.vertex_starts[vertex], wave.vertex_starts[vertex + 1]):
        twice = either(twice, both(once, wave.seen[wave.vertex_slots[own]]))
        once = either(once, wave.seen[wave.vertex_slots[own]])
    for own in range(wave.vertex_starts[vertex], wave.vertex_starts[vertex + 1]):
        slot = wave.vertex_slots[own]
        alone = without(wave.seen[slot], twice)
        batch.only[batch.slot_modes[slot]] += pairs_at(batch, vertex, &alone)


cdef inline void work(Job batch) noexcept nogil:
    cdef Wave wave = batch.wave[0]
    cdef Lanes everyone
    cdef Py_ssize_t i, own
    cdef int32_t vertex
    start(&wave, batch.sources, batch.count, &everyone)
    if batch.sums:
        add_reciprocals(&wave, batch, &everyone)
    else:
        count_levels(&wave, batch, &everyone)
        for i in range(batch.count):
            own = wave.vertex_starts[batch.sources[i]]
            # A source in one mode alone is about to be counted as a pair with itself.
            if wave.vertex_starts[batch.sources[i] + 1] == own + 1:
                batch.only[batch.slot_modes[wave.vertex_slots[own]]] -= 1
    for i in range(wave.touched_count):
        if cancelled(wave.cancel):
            return
        vertex = wave.slot_vertex[wave.touched[i]]
        if not batch.sums and any_lane(wave.ball[vertex]):
            count_sole_modes(&wave, batch, vertex)
        wave.ball[vertex] = NO_LANES
    for i in range(batch.count):
        wave.ball[batch.sources[i]] = NO_LANES
    finish(&wave)


include "../dispatch.pxi"


def harmonic(WaveSpace space, const int32_t[::1] sources, double[::1] sums):
    """Add up each source's reciprocal distances."""
    cdef Job job = Job(wave=&space.wave, sources=&sources[0], count=len(sources), sums=&sums[0],
                       slot_modes=NULL, multiples=NULL, levels=NULL, best=NULL, only=NULL)
    with nogil:
        dispatch(space.simd_level, job)


def tally(
    WaveSpace space, const int32_t[::1] sources, const int32_t[::1] slot_modes,
    const int32_t[::1] multiples, Tally found,
):
    """Count the pairs from each source to each other vertex, that vertex's `multiples` times.

    A source's own multiple is 1, and the graph has an edge.
    """
    cdef int64_t[::1] levels = np.zeros(space.wave.n + 1, np.int64)
    cdef int64_t depth
    cdef Job job = Job(
        &space.wave, &sources[0], len(sources), NULL, &slot_modes[0], &multiples[0], &levels[0],
        &found.best[0], &found.only[0],
    )
    with nogil:
        dispatch(space.simd_level, job)
        for depth in range(1, levels.shape[0]):
            if levels[depth]:
                count_pairs(found, depth, levels[depth])
