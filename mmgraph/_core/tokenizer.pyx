"""Splits whole lines of delimited text into rows of tokens.

A plain cell is found eight bytes at a time. Blanks, quotes and empty cells take the slow way.
"""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memcmp, strchr
from posix.strings cimport strncasecmp

from mmgraph._core.common cimport trailing_zeros
from mmgraph._core.tokens cimport ABSENT, each_byte, load, make_token

cdef enum:
    SOUND, WIDTH, EMPTY, OPEN_QUOTE, AFTER_QUOTE

FAULTS = (None, "width", "empty", "open quote", "after quote")

ctypedef struct Cell:
    uint8_t* start
    size_t size
    # The separator or line end that follows it.
    uint8_t* stop
    int line_breaks
    bint filled
    int fault


cdef inline bint ends_line(uint8_t byte) noexcept nogil:
    return byte == b"\n" or byte == b"\r"


cdef inline bint is_padding(uint8_t byte, uint8_t separator) noexcept nogil:
    return byte == b" " or (byte == b"\t" and separator != b"\t")


cdef inline bint ends_cell(uint8_t byte, uint8_t separator) noexcept nogil:
    return byte == separator or ends_line(byte) or (byte == b"\t" and separator == b" ")


cdef inline uint8_t* next_line(uint8_t* at) noexcept nogil:
    while not ends_line(at[0]):
        at += 1
    return at + 1 + (at[0] == b"\r" and at[1] == b"\n")


cdef inline uint8_t* first_special(uint8_t* at, uint64_t separators) noexcept nogil:
    """The first separator, or byte up to the quote: a blank, a line end or a control code."""
    cdef uint64_t word, other, found
    while True:
        word = load(at)
        other = word ^ separators
        found = ((word - each_byte(b"#")) | (other - each_byte(1))) & ~word & each_byte(0x80)
        if found:
            return at + (trailing_zeros(found) >> 3)
        at += 8


cdef Cell any_cell(uint8_t* at, const uint8_t* end, uint8_t separator, bint rest) noexcept nogil:
    """The cell without its padding and quotes, or else the ``rest`` of the line."""
    while is_padding(at[0], separator):
        at += 1
    if at[0] == b'"':
        return quoted_cell(at + 1, end, separator)
    cdef uint8_t* stop = at
    while not (ends_line(stop[0]) if rest else ends_cell(stop[0], separator)):
        stop += 1
    cdef size_t size = stop - at
    while size and is_padding(at[size - 1], separator):
        size -= 1
    return Cell(at, size, stop, 0, size > 0, SOUND)


cdef Cell quoted_cell(uint8_t* at, const uint8_t* end, uint8_t separator) noexcept nogil:
    """Undoubles the quotes in place."""
    cdef Cell cell = Cell(at, 0, at, 0, False, SOUND)
    while at < end and (at[0] != b'"' or at[1] == b'"'):
        cell.line_breaks += at[0] == b"\n" or (at[0] == b"\r" and at[1] != b"\n")
        cell.start[cell.size] = at[0]
        cell.size += 1
        at += 1 + (at[0] == b'"')
    if at >= end:
        cell.fault = OPEN_QUOTE
        return cell
    at += 1
    while separator != b" " and is_padding(at[0], separator):
        at += 1
    cell.stop = at
    # Between delimiters, "" is how some writers spell a missing value.
    cell.filled = cell.size or separator == b" "
    cell.fault = SOUND if ends_cell(at[0], separator) else AFTER_QUOTE
    return cell


cdef inline bint is_directive(const uint8_t* comment) noexcept nogil:
    while comment[0] == b" " or comment[0] == b"\t" or comment[0] == b"#":
        comment += 1
    return strncasecmp(<const char*>comment, b"mmgraph:", 8) == 0


cdef class Splitter:
    """The rules of a row. One splitter serves many threads.

    Column c goes to ``slots[c]`` of the row's tokens, or nowhere if that is -1; the last entry
    stands for all further columns. Column ``rest`` runs to the end of the line. Lines equal to
    ``header`` are skipped.
    """

    cdef const int32_t[::1] slots
    cdef uint8_t separator
    cdef bytes comments, header
    cdef Py_ssize_t least, most, rest

    def __init__(self, slots, separator, comments, header, least, most, rest):
        self.slots, self.separator = slots, separator
        self.comments, self.header = comments, header
        self.least, self.most, self.rest = least, most, rest

    def split(
        self,
        uint8_t[::1] text,
        uint64_t[:, ::1] tokens,
        uint64_t[::1] heap,
        int32_t[::1] lines,
        int32_t[:, ::1] directives,
    ):
        """Split up to the first fault. The text ends with a line end and then eight zeros.

        ``lines`` gets each row's line, from 0, and ``directives`` the rows before each one, its
        offset and its line. Returns the counts of rows, heap words, directives, and comments that
        start like a hashtag; then the fault with its offset, its line, and the column or width.
        """
        cdef uint8_t* base = &text[0]
        cdef uint8_t* end = base + text.shape[0] - 8
        cdef uint8_t* at = base
        cdef uint8_t* start = base
        cdef uint64_t* row = &tokens[0, 0]
        cdef const char* comments = self.comments
        cdef const char* header = self.header
        cdef const int32_t* slots = &self.slots[0]
        cdef Py_ssize_t header_size = len(self.header), further = self.slots.shape[0] - 1
        cdef Py_ssize_t rest = self.rest, count = tokens.shape[1], i
        cdef Py_ssize_t rows = 0, found = 0, tags = 0, column, width = 0, empty = -1
        cdef uint8_t separator = self.separator
        cdef uint64_t separators = each_byte(separator)
        cdef size_t used = 0
        cdef int32_t line = 0, breaks, slot
        cdef int fault = SOUND
        cdef uint8_t[256] opens_comment
        cdef Cell cell
        for i in range(256):
            opens_comment[i] = i and strchr(comments, i) != NULL
        with nogil:
            while at < end:
                start = at
                while is_padding(at[0], separator):
                    at += 1
                if opens_comment[at[0]]:
                    if is_directive(at + 1):
                        directives[found, 0], directives[found, 1] = rows, at - base
                        directives[found, 2] = line
                        found += 1
                    else:
                        tags += at[1] > b" " and at[1] != at[0]
                    at, line = next_line(at), line + 1
                    continue
                if 0 < header_size < end - at and ends_line(at[header_size]):
                    if memcmp(at, header, header_size) == 0:
                        at, line = next_line(at), line + 1
                        continue

                column, width, empty, breaks = 0, 0, -1, 1
                while True:
                    cell.stop = first_special(at, separators)
                    if cell.stop > at and column != rest and (
                        cell.stop[0] == separator or ends_line(cell.stop[0])
                    ):
                        cell.start, cell.size, cell.filled = at, cell.stop - at, True
                    else:
                        cell = any_cell(at, end, separator, column == rest)
                        breaks += cell.line_breaks
                        fault = cell.fault
                        if fault:
                            break
                    slot = slots[min(column, further)]
                    column += 1
                    if cell.filled:
                        width = column
                        if slot >= 0:
                            row[slot] = make_token(cell.start, cell.size, &heap[0], &used)
                    elif slot >= 0 and empty < 0:
                        empty = column - 1
                    at = cell.stop
                    if ends_line(at[0]):
                        break
                    at += 1
                if fault:
                    break

                if width:
                    if 0 <= empty < max(width, self.least if separator != b" " else 0):
                        fault, width = EMPTY, empty
                        break
                    if not self.least <= width <= self.most:
                        fault = WIDTH
                        break
                    for i in range(width, further):
                        if slots[i] >= 0:
                            row[slots[i]] = ABSENT
                    lines[rows] = line
                    rows += 1
                    row += count
                at, line = next_line(at), line + breaks
        return rows, used, found, tags, (FAULTS[fault], start - base, line, width)
