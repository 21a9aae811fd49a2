"""Spells columns of numbers, and of indices into tables of texts, as lines."""

from cpython.conversion cimport PyOS_double_to_string
from cpython.mem cimport PyMem_Free
from libc.math cimport fabs
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, strlen

from mmgraph._core.common cimport prefetch

cdef enum:
    MAX_COLUMNS = 64
    LOOKAHEAD = 16
    # No number is spelled longer. Short texts are copied as one block of this size, so this many
    # spare bytes must follow each table of texts, and the room for the last row.
    BLOCK = 32

cdef enum:
    TEXTS
    INTEGERS
    DOUBLES

SPARE_BYTES = BLOCK


cdef struct Cells:
    int kind
    const int32_t* indices
    const uint8_t* letters
    const int64_t* starts
    const int64_t* integers
    int scale
    int64_t infinity
    const double* doubles


cdef class Speller:
    """Add up to MAX_COLUMNS non-empty columns of one length, then call ``spell`` until done."""

    cdef Cells columns[MAX_COLUMNS]
    cdef int count
    cdef bint needs_gil
    cdef list owners

    def __init__(self):
        self.owners = []

    def add_texts(
        self, const int32_t[::1] indices, const uint8_t[::1] letters, const int64_t[::1] starts
    ):
        cdef Cells* cells = self._add(TEXTS, (indices, letters, starts))
        cells.indices, cells.letters, cells.starts = &indices[0], &letters[0], &starts[0]

    def add_integers(self, const int64_t[::1] values, int scale, int64_t infinity):
        cdef Cells* cells = self._add(INTEGERS, values)
        cells.integers, cells.scale, cells.infinity = &values[0], scale, infinity

    def add_doubles(self, const double[::1] values):
        self._add(DOUBLES, values).doubles = &values[0]
        self.needs_gil = True

    cdef Cells* _add(self, int kind, owner) except NULL:
        if self.count == MAX_COLUMNS:
            raise ValueError("too many columns")
        self.owners.append(owner)
        self.columns[self.count].kind = kind
        self.count += 1
        return &self.columns[self.count - 1]

    def spell(
        self, Py_ssize_t row, Py_ssize_t rows, uint8_t separator, uint8_t[::1] out, Py_ssize_t goal
    ):
        """Spell from ``row`` on, until ``goal`` bytes are passed. Gives the next row and the bytes.

        ``out`` must have room for one more row after ``goal``.
        """
        cdef uint8_t* start = &out[0]
        cdef uint8_t* end
        if self.needs_gil:
            end = _rows(self.columns, self.count, &row, rows, separator, start, start + goal)
        else:
            with nogil:
                end = _rows(self.columns, self.count, &row, rows, separator, start, start + goal)
        return row, end - start


cdef uint8_t* _rows(
    const Cells* columns,
    int count,
    Py_ssize_t* next_row,
    Py_ssize_t rows,
    uint8_t separator,
    uint8_t* out,
    const uint8_t* goal,
) except NULL nogil:
    cdef Py_ssize_t row = next_row[0]
    cdef int column
    cdef const Cells* cells
    while row < rows and out < goal:
        for column in range(count):
            cells = &columns[column]
            if cells.kind == TEXTS:
                if row + 2 * LOOKAHEAD < rows:
                    prefetch(cells.starts + cells.indices[row + 2 * LOOKAHEAD])
                    prefetch(cells.letters + cells.starts[cells.indices[row + LOOKAHEAD]])
                out = _text(out, cells.letters, cells.starts + cells.indices[row])
            elif cells.kind == DOUBLES:
                out = _double(out, cells.doubles[row])
            elif cells.integers[row] >= cells.infinity:
                memcpy(out, b"inf", 3)
                out += 3
            else:
                out = _decimal(out, cells.integers[row], cells.scale)
            out[0] = separator
            out += 1
        (out - 1)[0] = c"\n"
        row += 1
    next_row[0] = row
    return out


cdef inline uint8_t* _text(
    uint8_t* out, const uint8_t* letters, const int64_t* ends
) noexcept nogil:
    cdef int64_t size = ends[1] - ends[0]
    if size <= BLOCK:
        memcpy(out, letters + ends[0], BLOCK)
    else:
        memcpy(out, letters + ends[0], size)
    return out + size


cdef inline uint8_t* _decimal(uint8_t* out, int64_t value, int scale) noexcept nogil:
    """``value / 10**scale`` with no trailing zeros, built from the last digit backwards."""
    cdef uint8_t digits[2 * BLOCK]
    cdef Py_ssize_t first = BLOCK
    cdef uint64_t rest = -<uint64_t>value if value < 0 else <uint64_t>value
    while scale and rest % 10 == 0:
        rest, scale = rest // 10, scale - 1
    while rest or scale >= 0:
        first -= 1
        digits[first] = c"0" + rest % 10
        rest, scale = rest // 10, scale - 1
        if scale == 0:
            first -= 1
            digits[first] = c"."
    if value < 0:
        first -= 1
        digits[first] = c"-"
    memcpy(out, digits + first, BLOCK)
    return out + (BLOCK - first)


cdef inline uint8_t* _double(uint8_t* out, double value) except NULL nogil:
    """The shortest text that reads back as the value."""
    cdef char* text
    cdef size_t size
    if fabs(value) < 1e15 and value == <double><int64_t>value:
        return _decimal(out, <int64_t>value, 0)
    with gil:
        text = PyOS_double_to_string(value, c"r", 0, 0, NULL)
        size = strlen(text)
        memcpy(out, text, size)
        PyMem_Free(text)
    return out + size
