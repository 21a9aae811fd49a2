"""The min-plus product, blocked for the caches and for the registers.

A block of the right matrix is copied into panels that stay in the second-level cache. A tile of the
result stays in vector registers while it runs down one panel, so the inner loop is one addition and
one minimum for each vector. The tile's shape is a constant of each instruction set.
"""

import numpy as np

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t
from libc.string cimport memcpy, memset

from mmgraph._core import simd

from mmgraph._core.common cimport cancelled
from mmgraph._core.simd cimport AVX2, AVX512, avx2_void, avx512_void, portable_void

cdef extern from "tile.h" nogil:
    void run_tile "MM_TILE"(...)

ctypedef fused number_t:
    int16_t
    int32_t
    int64_t
    float
    double

cdef enum:
    DEPTH = 256
    BLOCK_BYTES = 1024  # of one row of the right matrix
    TILE_ROWS = 6
    MOST_COLUMNS = 128


cdef struct Shape:
    Py_ssize_t rows, inner, columns
    void* panels
    const uint8_t* cancel


cdef inline void tile(
    const number_t** lefts, const number_t* panel, Py_ssize_t depth, number_t** results,
    int tile_bytes,
) noexcept nogil:
    if tile_bytes == 256:
        run_tile(lefts, panel, depth, results, TILE_ROWS, 4, 64)
    elif tile_bytes == 64:
        run_tile(lefts, panel, depth, results, TILE_ROWS, 2, 32)
    else:
        run_tile(lefts, panel, depth, results, TILE_ROWS, 2, 16)


cdef inline void multiply_rows(
    const number_t* a, number_t* c, const Shape* shape, Py_ssize_t rows, Py_ssize_t depth,
    Py_ssize_t columns, int tile_bytes,
) noexcept nogil:
    """A tile's rows of the left matrix, times all the panels."""
    # Rows that lie a power of two apart would compete for the same lines of the cache.
    cdef number_t[TILE_ROWS][DEPTH + 16] copies
    cdef number_t[TILE_ROWS][MOST_COLUMNS] edge
    cdef const number_t* lefts[TILE_ROWS]
    cdef number_t* results[TILE_ROWS]
    cdef Py_ssize_t i, j = 0, rest, width = tile_bytes // sizeof(number_t)
    for i in range(TILE_ROWS):
        # Past the last row, that row is computed again.
        memcpy(copies[i], a + min(i, rows - 1) * shape.inner, depth * sizeof(number_t))
        lefts[i] = copies[i]
    while j < columns:
        rest = columns - j
        for i in range(TILE_ROWS):
            results[i] = c + min(i, rows - 1) * shape.columns + j
            if rest < width:
                memset(edge[i], 0, tile_bytes)
                results[i] = <number_t*>memcpy(edge[i], results[i], rest * sizeof(number_t))
        tile(&lefts[0], <number_t*>shape.panels + j * depth, depth, &results[0], tile_bytes)
        if rest < width:
            for i in range(min(rows, <Py_ssize_t>TILE_ROWS)):
                memcpy(c + i * shape.columns + j, edge[i], rest * sizeof(number_t))
        j += width


cdef inline void copy_panels(
    const number_t* b, const Shape* shape, Py_ssize_t depth, Py_ssize_t columns, int tile_bytes
) noexcept nogil:
    cdef Py_ssize_t x, j, width = tile_bytes // sizeof(number_t)
    cdef number_t* row
    for x in range(depth):
        row, j = <number_t*>shape.panels + x * width, 0
        while j + width <= columns:
            memcpy(row + j * depth, b + x * shape.columns + j, tile_bytes)
            j += width
        if j < columns:
            memcpy(row + j * depth, b + x * shape.columns + j, (columns - j) * sizeof(number_t))


cdef inline void multiply(
    const number_t* a, const number_t* b, number_t* c, const Shape* shape, int tile_bytes
) noexcept nogil:
    cdef Py_ssize_t depth, columns, i, low = 0, left
    while low < shape.inner:
        depth, left = min(<Py_ssize_t>DEPTH, shape.inner - low), 0
        while left < shape.columns and not cancelled(shape.cancel):
            columns = min(<Py_ssize_t>(BLOCK_BYTES // sizeof(number_t)), shape.columns - left)
            copy_panels(b + low * shape.columns + left, shape, depth, columns, tile_bytes)
            i = 0
            while i < shape.rows:
                multiply_rows(
                    a + i * shape.inner + low, c + i * shape.columns + left, shape, shape.rows - i,
                    depth, columns, tile_bytes,
                )
                i += TILE_ROWS
            left += columns
        low += depth


cdef portable_void multiply_portable(
    const number_t* a, const number_t* b, number_t* c, const Shape* shape
) noexcept nogil:
    multiply(a, b, c, shape, 32)


cdef avx2_void multiply_avx2(
    const number_t* a, const number_t* b, number_t* c, const Shape* shape
) noexcept nogil:
    multiply(a, b, c, shape, 64)


cdef avx512_void multiply_avx512(
    const number_t* a, const number_t* b, number_t* c, const Shape* shape
) noexcept nogil:
    multiply(a, b, c, shape, 256)


def lower(
    const number_t[:, ::1] a, const number_t[:, ::1] b, number_t[:, ::1] c,
    const uint8_t[::1] cancel,
):
    """Lower each entry of c to that of the product. No matrix is empty, and no sum overflows."""
    cdef int level = simd.level()
    cdef uint8_t[::1] room = np.zeros(DEPTH * BLOCK_BYTES + 64, np.uint8)
    cdef Shape shape = Shape(
        a.shape[0], a.shape[1], b.shape[1],
        <void*>((<size_t>&room[0] + 63) // 64 * 64), &cancel[0],
    )
    with nogil:
        if level == AVX512:
            multiply_avx512(&a[0, 0], &b[0, 0], &c[0, 0], &shape)
        elif level == AVX2:
            multiply_avx2(&a[0, 0], &b[0, 0], &c[0, 0], &shape)
        else:
            multiply_portable(&a[0, 0], &b[0, 0], &c[0, 0], &shape)
