"""Counts the pairs at each distance from 512 sources at a time, by bit-parallel BFS."""

import numpy as np

from libc.stdint cimport int32_t, int64_t

from mmgraph._core.common cimport cancelled, popcount
from mmgraph._core.bitsets cimport (
    LANES, NO_LANES, Counter, Lanes, any_lane, both, count_lanes, counter_add, counter_clear,
    counter_drain, either, lane_word, without,
)
from mmgraph._core.batches.tally cimport GROUPS, Tally, count_pairs
from mmgraph._core.batches.wave cimport Wave, WaveSpace, advance, finish, gather, look_ahead, start


cdef struct Job:
    Wave* wave
    const int32_t* sources
    const int32_t* lanes
    Py_ssize_t count
    # For closeness, each lane's sum. Otherwise NULL, and the rest is filled.
    double* sums
    Py_ssize_t floor
    const int32_t* slot_modes
    const int32_t* multiples
    void* tally
    Py_ssize_t groups
    # A count for each group, for one mode after another.
    int64_t* best
    int64_t* only


cdef inline void add_pairs(
    Job batch, int64_t* counts, Py_ssize_t row, int32_t vertex, const Lanes* sources
) noexcept nogil:
    """Count the pairs from these sources to the vertex, in one row of `counts`."""
    cdef int64_t times = batch.multiples[vertex]
    cdef int group
    if batch.groups == 1:
        counts[row] += times * count_lanes(sources)
        return
    for group in range(GROUPS):
        counts[row * GROUPS + group] += times * popcount(
            (lane_word(sources[0], group >> 2) >> (16 * (group & 3))) & 0xFFFF
        )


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
        for i in range(batch.lanes[batch.count - 1] + 1):
            batch.sums[i] += <double>arrivals[i] / max(depth, batch.floor)


cdef inline void count_levels(Wave* wave, Job batch, const Lanes* everyone) noexcept nogil:
    cdef Lanes arrived
    cdef Py_ssize_t i
    cdef int64_t depth = 0
    cdef int64_t[GROUPS] pairs
    cdef int32_t slot
    while advance(wave, everyone):
        depth += 1
        for i in range(batch.groups):
            pairs[i] = 0
        # Every mode that ties is best, so a shared ball must stay as it is until all have looked.
        for i in range(wave.changed_count):
            look_ahead(wave, i)
            slot = wave.changed[i]
            arrived = without(wave.seen[slot], wave.ball[wave.slot_vertex[slot]])
            add_pairs(batch, batch.best, batch.slot_modes[slot], wave.slot_vertex[slot], &arrived)
        for i in range(wave.changed_count):
            gather(wave, i, everyone, &arrived)
            add_pairs(batch, pairs, 0, wave.slot_vertex[wave.changed[i]], &arrived)
        for i in range(batch.groups):
            if pairs[i]:
                count_pairs(<Tally>batch.tally, i, depth, pairs[i])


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
        add_pairs(batch, batch.only, batch.slot_modes[slot], vertex, &alone)


cdef inline void work(Job batch) noexcept nogil:
    cdef Wave wave = batch.wave[0]
    cdef Lanes everyone
    cdef Py_ssize_t i, own, mode
    cdef int32_t vertex
    start(&wave, batch.sources, batch.count, batch.lanes, &everyone)
    if batch.sums:
        add_reciprocals(&wave, batch, &everyone)
    else:
        count_levels(&wave, batch, &everyone)
        for i in range(batch.count):
            own = wave.vertex_starts[batch.sources[i]]
            # A source in one mode alone is about to be counted as a pair with itself.
            if wave.vertex_starts[batch.sources[i] + 1] == own + 1:
                mode = batch.slot_modes[wave.vertex_slots[own]]
                batch.only[mode * batch.groups + i % batch.groups] -= 1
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


def harmonic(
    WaveSpace space, const int32_t[::1] sources, const int32_t[::1] lanes, Py_ssize_t floor,
    double[::1] sums,
):
    """Add up each lane's reciprocal distances, each taken as at least `floor`. Lanes ascend."""
    cdef Job job = Job(
        &space.wave, &sources[0], &lanes[0], len(sources), &sums[0], floor,
        NULL, NULL, NULL, 1, NULL, NULL,
    )
    with nogil:
        dispatch(space.simd_level, job)


def tally(
    WaveSpace space, const int32_t[::1] sources, const int32_t[::1] slot_modes,
    const int32_t[::1] multiples, Tally found,
):
    """Count the pairs from each source to each other vertex, that vertex's `multiples` times.

    A source's own multiple is 1, and the graph has an edge.
    """
    cdef Py_ssize_t i, group, mode, modes = found.best.shape[1]
    cdef int64_t[:, :, ::1] shares = np.zeros((2, modes, found.groups), np.int64)
    cdef int32_t[LANES] lanes
    cdef Job job = Job(
        &space.wave, &sources[0], &lanes[0], len(sources), NULL, 0, &slot_modes[0], &multiples[0],
        <void*>found, found.groups, &shares[0, 0, 0], &shares[1, 0, 0],
    )
    with nogil:
        for i in range(job.count):
            lanes[i] = i % job.groups * (LANES // job.groups) + i // job.groups
        dispatch(space.simd_level, job)
        for mode in range(modes):
            for group in range(found.groups):
                found.best[group, mode] += shares[0, mode, group]
                found.only[group, mode] += shares[1, mode, group]
