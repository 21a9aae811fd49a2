"""Counts the pairs of a finished search: by distance, and by the modes that serve them."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint16_t
from libc.string cimport memset

from mmgraph._core.batches.tally cimport BINS, SPILL, Tally, bin_of, count_pairs
from mmgraph._core.common cimport has_bit
from mmgraph._core.lanes.gather cimport gather, mark_reached, ties
from mmgraph._core.lanes.space cimport (
    CHUNK, MOST_LANES, Lanes, LaneSpace, fill, lane_count, lane_t, raise_finite, row_at,
)

cdef enum:
    # Below this distance, each lane has a histogram of its own: many lanes would meet in one bin.
    SHORT = 128


cdef struct Job:
    Lanes* lanes
    void* tally
    const int32_t* groups  # of each lane
    double tolerance
    int32_t* short_bins  # or NULL
    # For each live mode, a row of the pairs where it is best, and one of those where it is alone.
    int32_t* shares
    const int32_t* share_places  # of each mode


cdef inline void count_short(
    Lanes* s, lane_t* chunk, const int32_t* vertices, Py_ssize_t size, int32_t* bins
) noexcept nogil:
    cdef uint16_t[MOST_LANES] places
    cdef Py_ssize_t i, lane
    cdef int32_t times
    for i in range(size):
        times = s.exits.multiples[vertices[i]]
        for lane in range(lane_count(chunk)):
            places[lane] = <uint16_t>min(row_at(chunk, i)[lane], <lane_t>SHORT) * MOST_LANES + lane
        for lane in range(lane_count(chunk)):
            bins[places[lane]] += times


cdef inline void make_room(
    Lanes* s, lane_t* chunk, Py_ssize_t size, Tally tally, int width
) noexcept nogil:
    cdef lane_t* largest = <lane_t*>s.largest
    cdef lane_t most = 0
    cdef Py_ssize_t i
    for i in range(size):
        raise_finite(width, largest, row_at(chunk, i), (<lane_t*>s.far)[0])
    for i in range(lane_count(chunk)):
        most = max(most, largest[i])
    if lane_t is double:
        bin_of(tally, most)
    else:
        bin_of(tally, <int64_t>most)


cdef inline void count_long(
    Lanes* s, lane_t* chunk, const int32_t* vertices, Py_ssize_t size, Tally tally,
    const int32_t* groups,
) noexcept nogil:
    cdef int32_t[MOST_LANES] places, firsts, spills
    cdef int64_t* bins = &tally.bins[0, 0]
    cdef lane_t far = (<lane_t*>s.far)[0], length
    cdef double scale = tally.scale
    cdef int exponent = tally.exponent, lane
    cdef int32_t times, place
    cdef Py_ssize_t i
    for lane in range(lane_count(chunk)):
        firsts[lane], spills[lane] = groups[lane] * (BINS + SPILL), BINS + lane
    for i in range(size):
        times = s.exits.multiples[vertices[i]]
        for lane in range(lane_count(chunk)):
            length = row_at(chunk, i)[lane]
            if lane_t is double:
                place = <int32_t>min(length * scale, <double>BINS)
            elif lane_t is uint16_t:
                place = length >> min(exponent, 16)
            else:
                place = <int32_t>(length >> min(exponent, <int>(8 * sizeof(lane_t) - 1)))
            places[lane] = firsts[lane] + (spills[lane] if length == far else place)
        for lane in range(lane_count(chunk)):
            bins[places[lane]] += times


cdef inline void add_sums(
    Lanes* s, lane_t* chunk, const int32_t* vertices, Py_ssize_t size, Tally tally,
    const int32_t* groups,
) noexcept nogil:
    cdef double[MOST_LANES] totals, reciprocals
    cdef lane_t far = (<lane_t*>s.far)[0], length
    cdef double scale = tally.scale, pairs
    cdef int32_t times
    cdef Py_ssize_t i, lane
    for lane in range(lane_count(chunk)):
        totals[lane] = reciprocals[lane] = 0
    for i in range(size):
        times = s.exits.multiples[vertices[i]]
        for lane in range(lane_count(chunk)):
            length = row_at(chunk, i)[lane]
            length = 0 if length == far else length
            pairs = times & -<int32_t>(length > 0)
            totals[lane] += <double>length * scale * pairs
            reciprocals[lane] += pairs / <double><lane_t>(length + (length == 0))
    for lane in range(lane_count(chunk)):
        tally.totals[groups[lane]] += totals[lane]
        tally.reciprocals[groups[lane]] += reciprocals[lane]


cdef inline void sum_shares(
    Lanes* s, lane_t* rows, lane_t* least, int32_t vertex, Job job
) noexcept nogil:
    """For one group, where the lanes need not be kept apart, and so may be counted narrowly."""
    cdef uint16_t[MOST_LANES] joining
    cdef uint16_t best, only
    cdef lane_t far = (<lane_t*>s.far)[0]
    cdef lane_t* row
    cdef int64_t own, first = s.exits.starts[vertex], last = s.exits.starts[vertex + 1]
    cdef int64_t times = s.exits.multiples[vertex]
    cdef Py_ssize_t lane, mode
    # A gathered vertex has a live row. Starting from it is much faster than clearing `joining`.
    while not has_bit(s.live, s.exits.rows[first]):
        first += 1
    row = row_at(rows, s.exits.rows[first])
    for lane in range(lane_count(rows)):
        joining[lane] = row[lane] != far
    for own in range(first + 1, last):
        if has_bit(s.live, s.exits.rows[own]):
            row = row_at(rows, s.exits.rows[own])
            for lane in range(lane_count(rows)):
                joining[lane] += (row[lane] != far) & (joining[lane] < 2)
    for own in range(first, last):
        if has_bit(s.live, s.exits.rows[own]):
            row, best, only = row_at(rows, s.exits.rows[own]), 0, 0
            for lane in range(lane_count(rows)):
                best += (row[lane] != far) & ties(row[lane], least[lane], job.tolerance)
                only += (row[lane] != far) & (joining[lane] == 1)
            mode = s.row_modes[s.exits.rows[own]]
            (<Tally>job.tally).best[0, mode] += times * best
            (<Tally>job.tally).only[0, mode] += times * only


cdef inline void count_shares(
    Lanes* s, lane_t* rows, lane_t* least, int32_t vertex, Job job
) noexcept nogil:
    cdef int32_t[MOST_LANES] joining
    cdef lane_t far = (<lane_t*>s.far)[0]
    cdef lane_t* row
    cdef int32_t* shares
    cdef int32_t times = s.exits.multiples[vertex], pairs
    cdef int64_t own, place, first = s.exits.starts[vertex], last = s.exits.starts[vertex + 1]
    cdef Py_ssize_t lane
    for lane in range(lane_count(rows)):
        joining[lane] = 0
    for own in range(first, last):
        if has_bit(s.live, s.exits.rows[own]):
            row = row_at(rows, s.exits.rows[own])
            for lane in range(lane_count(rows)):
                joining[lane] += row[lane] != far
    for own in range(first, last):
        if has_bit(s.live, s.exits.rows[own]):
            row = row_at(rows, s.exits.rows[own])
            place = job.share_places[s.row_modes[s.exits.rows[own]]]
            shares = job.shares + place * 2 * MOST_LANES
            for lane in range(lane_count(rows)):
                pairs = times & -<int32_t>(row[lane] != far)
                shares[lane] += pairs & -<int32_t>ties(row[lane], least[lane], job.tolerance)
                shares[MOST_LANES + lane] += pairs & -<int32_t>(joining[lane] == 1)


cdef inline void run(Job job, lane_t* rows, int width) noexcept nogil:
    cdef Lanes s = job.lanes[0]
    cdef lane_t* chunk = <lane_t*>s.chunk
    cdef int32_t[CHUNK + 1] vertices
    cdef int64_t cursor = 0
    cdef Py_ssize_t i, size = 1
    mark_reached(&s)
    fill(width, <lane_t*>s.largest, 0)
    while size:
        size = gather(&s, rows, &cursor, vertices, width)
        for i in range(size * (job.shares != NULL)):
            if (<Tally>job.tally).groups == 1:
                sum_shares(&s, rows, row_at(chunk, i), vertices[i], job)
            else:
                count_shares(&s, rows, row_at(chunk, i), vertices[i], job)
        if job.short_bins != NULL:
            count_short(&s, chunk, vertices, size, job.short_bins)
            continue
        make_room(&s, chunk, size, <Tally>job.tally, width)
        count_long(&s, chunk, vertices, size, <Tally>job.tally, job.groups)
        if not (<Tally>job.tally).exact:
            add_sums(&s, chunk, vertices, size, <Tally>job.tally, job.groups)


include "typed.pxi"


def tally(LaneSpace space, const int32_t[::1] groups, double tolerance, Tally found):
    """Lane i counts for `groups[i]`. The space must have multiples."""
    cdef Lanes* s = &space.lanes
    cdef Job job = Job(s, <void*>found, &groups[0], tolerance, NULL, NULL, NULL)
    cdef int32_t[(SHORT + 1) * MOST_LANES] short_bins
    cdef int32_t[:, :, ::1] shares = np.zeros((s.mode_count + 1, 2, MOST_LANES), np.int32)
    cdef int32_t[::1] places = np.empty(found.best.shape[1] + 1, np.int32)
    cdef Py_ssize_t i, lane, modes = s.mode_count if found.best.shape[1] else 0
    cdef int64_t length, longest = -1
    if space.labels.dtype.kind != "f" and space.largest.max() < SHORT:
        longest, job.short_bins = space.largest.max(), short_bins
    with nogil:
        if job.short_bins != NULL:
            memset(short_bins, 0, sizeof(short_bins))
        for i in range(modes):
            places[s.modes[i]], job.shares, job.share_places = i, &shares[0, 0, 0], &places[0]
        dispatch(space.simd_level, job)
        for lane in range(space.count):
            for length in range(longest + 1):
                if short_bins[length * MOST_LANES + lane]:
                    count_pairs(found, groups[lane], length, short_bins[length * MOST_LANES + lane])
            for i in range(modes):
                found.best[groups[lane], s.modes[i]] += shares[i, 0, lane]
                found.only[groups[lane], s.modes[i]] += shares[i, 1, lane]
