"""The min-plus product, blocked for the caches and for the registers.

A block of the right matrix is copied into panels that stay in the second-level cache. A tile of the
result stays in vector registers while it runs down one panel, so the inner loop is one addition and
one minimum for each vector. The tile's shape is a constant of each instruction set.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

from mmgraph._core import simd

from .common cimport cancelled
from .simd cimport AVX2, AVX512, avx2_void, avx512_void, portable_void

cdef extern from "tile.h" nogil:
    void run_tile "MM_TILE"(...)

ctypedef fused number_t:
    int32_t
    int64_t
    float
    double

cdef enum:
    DEPTH = 256
    BLOCK_BYTES = 1024  # of one row of the right matrix
    TILE_ROWS = 6
    MOST_COLUMNS = 64


cdef struct Shape:
    Py_ssize_t rows, inner, columns
    void* panels
    const uint8_t* cancel


cdef inline void merge(number_t* row, const number_t* least, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(count):
        row[j] = min(row[j], least[j])


cdef inline void tile(
    const number_t* a, const number_t* panel, number_t* c, const Shape* shape, Py_ssize_t rows,
    Py_ssize_t depth, Py_ssize_t columns, int tile_bytes,
) noexcept nogil:
    cdef number_t[TILE_ROWS * MOST_COLUMNS] least
    cdef const number_t* lefts[TILE_ROWS]
    cdef Py_ssize_t i, j, width = tile_bytes // sizeof(number_t)
    for i in range(TILE_ROWS):
        # Past the last row, that row is computed again.
        lefts[i] = a + min(i, rows - 1) * shape.inner
    if tile_bytes == 256:
        run_tile(lefts, panel, depth, &least[0], TILE_ROWS, 4, 64)
    elif tile_bytes == 64:
        run_tile(lefts, panel, depth, &least[0], TILE_ROWS, 2, 32)
    else:
        run_tile(lefts, panel, depth, &least[0], TILE_ROWS, 2, 16)
    for i in range(min(rows, <Py_ssize_t>TILE_ROWS)):
        if columns >= width:
            merge(c + i * shape.columns, &least[i * width], width)
        else:
            merge(c + i * shape.columns, &least[i * width], columns)


cdef inline void multiply(
    const number_t* a, const number_t* b, number_t* c, const Shape* shape, int tile_bytes
) noexcept nogil:
    cdef int width = tile_bytes // sizeof(number_t)
    cdef number_t* panels = <number_t*>shape.panels
    cdef Py_ssize_t depth, columns, x, i, j, panel, low = 0, left
    while low < shape.inner:
        depth, left = min(<Py_ssize_t>DEPTH, shape.inner - low), 0
        while left < shape.columns and not cancelled(shape.cancel):
            columns = min(<Py_ssize_t>(BLOCK_BYTES // sizeof(number_t)), shape.columns - left)
            for x in range(depth):
                for panel in range((columns + width - 1) // width):
                    for j in range(min(<Py_ssize_t>width, columns - panel * width)):
                        panels[(panel * depth + x) * width + j] = (
                            b[(low + x) * shape.columns + left + panel * width + j]
                        )
            i = 0
            while i < shape.rows:
                for panel in range((columns + width - 1) // width):
                    j = panel * width
                    tile(
                        a + i * shape.inner + low, panels + j * depth,
                        c + i * shape.columns + left + j, shape, shape.rows - i, depth,
                        columns - j, tile_bytes,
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
