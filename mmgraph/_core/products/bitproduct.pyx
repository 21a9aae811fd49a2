"""The Boolean matrix product on packed bits, by the method of the Four Russians.

The result is made in strips of 512 columns. For each 64 rows of the right matrix, a table holds
the OR of every subset of each four of them; it is 16 KiB, and stays in the first-level cache. One
word of the left matrix then costs 16 look-ups of a vector, and nothing if it is zero.
"""

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy

from mmgraph._core import simd

from mmgraph._core.common cimport cancelled
from mmgraph._core.bitsets cimport LANES, NO_LANES, Lanes, either, load, store

cdef enum:
    GROUPS = 16
    SUBSETS = 16
    # A block of the result stays in the second-level cache, and repays building the tables.
    BLOCK_ROWS = 2048

STRIP = LANES
ROWS = BLOCK_ROWS


cdef struct Job:
    const uint64_t* left  # word w of row i is at left[w * left_stride + i]
    Py_ssize_t left_stride
    Py_ssize_t rows
    Py_ssize_t words
    const uint64_t* right
    uint64_t* result
    Py_ssize_t stride  # of the right matrix and the result
    const uint8_t* cancel


cdef inline void work(Job block) noexcept nogil:
    cdef Lanes[GROUPS * SUBSETS] table
    cdef Lanes[BLOCK_ROWS] sums
    cdef Lanes row, total
    cdef Py_ssize_t word, i, group, bit
    cdef uint64_t bits
    for i in range(block.rows):
        sums[i] = NO_LANES
    for word in range(block.words):
        if cancelled(block.cancel):
            return
        for group in range(GROUPS):
            table[SUBSETS * group] = NO_LANES
            for bit in range(4):
                row = load(block.right + (64 * word + 4 * group + bit) * block.stride)
                for i in range(SUBSETS * group, SUBSETS * group + (1 << bit)):
                    store(&table[i + (1 << bit)], either(table[i], row))
        for i in range(block.rows):
            bits = block.left[word * block.left_stride + i]
            if bits:
                total = load(&sums[i])
                for group in range(GROUPS):
                    total = either(total, table[SUBSETS * group + ((bits >> (4 * group)) & 15)])
                store(&sums[i], total)
    for i in range(block.rows):
        memcpy(block.result + i * block.stride, &sums[i], sizeof(Lanes))


include "../dispatch.pxi"


def multiply_block(
    const uint64_t[:, ::1] left_words, const uint64_t[:, ::1] right, uint64_t[:, ::1] result,
    Py_ssize_t first_row, Py_ssize_t first_word, const uint8_t[::1] cancel,
):
    """Fill up to ROWS rows of one strip of the result.

    `left_words` has a row for each word of the left matrix, and `right` 64 rows for each of those.
    """
    cdef int level = simd.level()
    cdef Job block = Job(
        &left_words[0, first_row], left_words.shape[1],
        min(<Py_ssize_t>BLOCK_ROWS, result.shape[0] - first_row), left_words.shape[0],
        &right[0, first_word], &result[first_row, first_word], right.shape[1], &cancel[0],
    )
    with nogil:
        dispatch(level, block)
