"""Loops over a DAG whose vertices are numbered in topological order."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from mmgraph._core.common cimport cancelled, length_t, trailing_zeros


def carry_largest(const int32_t[::1] tails, const int32_t[::1] heads, const int32_t[::1] own):
    """The largest `own` value with a non-empty path to each vertex, or 0. Tails must ascend."""
    found = np.zeros(own.shape[0], np.int32)
    cdef int32_t[::1] largest = found
    cdef Py_ssize_t arc
    with nogil:
        for arc in range(tails.shape[0]):
            largest[heads[arc]] = max(largest[heads[arc]], largest[tails[arc]], own[tails[arc]])
    return found


def halve(
    const int64_t[::1] starts, const int32_t[::1] heads, const length_t[::1] weights,
    length_t[::1] distances, const uint8_t[::1] cancel,
):
    """Split ranges at their middles, and measure to and from each middle inside its range.

    Every vertex must have an arc to the next. Returns the start of the longest path that was
    measured, and the largest sum of a distance to a middle and a distance from it. `distances` is
    scratch space, which starts out infinite.
    """
    cdef length_t infinity = distances[0], lower = 0, upper = 0, inward, outward, least
    cdef Py_ssize_t[64] lows, highs
    cdef Py_ssize_t low, high, middle, u, start = 0, waiting = 1
    cdef int64_t arc
    lows[0], highs[0] = 0, distances.shape[0] - 1
    with nogil:
        while waiting and not cancelled(&cancel[0]):
            waiting -= 1
            low, high = lows[waiting], highs[waiting]
            if low >= high:
                continue
            middle = (low + high) // 2
            inward = outward = distances[middle] = 0
            for u in range(middle - 1, low - 1, -1):
                least = infinity
                for arc in range(starts[u], starts[u + 1]):
                    if heads[arc] <= middle:
                        least = min(least, distances[heads[arc]] + weights[arc])
                distances[u] = least
                inward = max(inward, least)
                if least > lower:
                    lower, start = least, u
            for u in range(middle + 1, high + 1):
                distances[u] = infinity
            for u in range(middle, high + 1):
                outward = max(outward, distances[u])
                for arc in range(starts[u], starts[u + 1]):
                    if heads[arc] <= high:
                        distances[heads[arc]] = min(
                            distances[heads[arc]], distances[u] + weights[arc]
                        )
            if outward > lower:
                lower, start = outward, middle
            upper = max(upper, inward + outward)
            lows[waiting + 1], highs[waiting + 1] = middle + 1, high
            highs[waiting] = middle - 1
            waiting += 2
    return start, upper


def earliest(
    const int64_t[::1] starts, const int32_t[::1] heads, int64_t steps, int32_t[:, ::1] nearby,
    const uint8_t[::1] cancel,
):
    """Fill row u with the earliest vertices within `steps` of u, in order; pad it with u.

    Each vertex's heads must ascend.
    """
    cdef Py_ssize_t room = nearby.shape[1], u, size, i, j, place
    cdef int64_t[::1] depths = np.empty(room, np.int64)
    cdef int32_t* found
    cdef int64_t arc
    with nogil:
        for u in range(nearby.shape[0]):
            if cancelled(&cancel[0]):
                break
            found = &nearby[u, 0]
            for i in range(room):
                found[i] = u
            depths[0], size, i = 0, 1, 0
            while i < size:
                place = i
                for arc in range(starts[found[i]], starts[found[i] + 1] * (depths[i] < steps)):
                    while place < size and found[place] < heads[arc]:
                        place += 1
                    if place == room:
                        break
                    if place < size and found[place] == heads[arc]:
                        depths[place] = min(depths[place], depths[i] + 1)
                        continue
                    size = min(size + 1, room)
                    for j in range(size - 1, place, -1):
                        found[j], depths[j] = found[j - 1], depths[j - 1]
                    found[place], depths[place] = heads[arc], depths[i] + 1
                i += 1


def disjoint_pair(
    const int32_t[:, ::1] ahead, const int32_t[:, ::1] behind, const int32_t[::1] first_hit,
    const int32_t[::1] last_hit, const uint8_t[::1] cancel,
):
    """A u for which some w has `last_hit[w] < u < w < first_hit[u]` and no vertex in both
    `ahead[u]` and `behind[w]`; or -1. It takes 64 values of w at a time, in linear memory.
    """
    cdef Py_ssize_t n = ahead.shape[0], block, low, high, u, w, i, found = -1
    cdef uint64_t[::1] holders = np.zeros(n, np.uint64), hit_at = np.zeros(n + 1, np.uint64)
    cdef uint64_t unexcused, apart, one = 1
    with nogil:
        for block in range((n + 63) // 64):
            if found >= 0 or cancelled(&cancel[0]):
                break
            low, high = 64 * block, min(64 * block + 64, n)
            unexcused = 0
            for w in range(low, high):
                unexcused |= one << (w - low)
                hit_at[last_hit[w] + 1] |= one << (w - low)
                for i in range(behind.shape[1]):
                    holders[behind[w, i]] |= one << (w - low)
            for u in range(high - 1, -1, -1):
                unexcused &= ~hit_at[u + 1]
                if not unexcused:
                    break
                if first_hit[u] > low:
                    apart = unexcused
                    for i in range(ahead.shape[1]):
                        apart &= ~holders[ahead[u, i]]
                    if u >= low:
                        apart &= ~(((one << (u - low)) << 1) - 1)
                    if apart and low + trailing_zeros(apart) < first_hit[u]:
                        found = u
            for w in range(low, high):
                hit_at[last_hit[w] + 1] = 0
                for i in range(behind.shape[1]):
                    holders[behind[w, i]] = 0
    return found
