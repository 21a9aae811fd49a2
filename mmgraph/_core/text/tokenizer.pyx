"""Splits whole lines of delimited text into rows of tokens.

Plain rows are scanned eight bytes at a time, and so are those whose quotes hold no quote or line
end. A row with padding, empty cells or further columns is read again, the slow way.
"""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memcmp
from posix.strings cimport strncasecmp

from mmgraph._core.common cimport trailing_zeros
from mmgraph._core.text.tokens cimport ABSENT, each_byte, load, make_token

cdef enum:
    SOUND, WIDTH, EMPTY, OPEN_QUOTE, AFTER_QUOTE

cdef enum:
    STRIDE = 240

FAULTS = (None, "width", "empty", "open quote", "after quote")

ctypedef struct Cell:
    uint8_t* start
    size_t size
    # The separator or line end that follows it.
    uint8_t* stop
    int line_breaks
    bint filled
    int fault

ctypedef struct Row:
    uint8_t* stop
    int line_breaks
    # The cells up to the last filled one, or which cell is empty.
    Py_ssize_t width
    int fault

ctypedef struct Rules:
    const int32_t* slots
    Py_ssize_t columns
    Py_ssize_t least
    Py_ssize_t most
    Py_ssize_t rest
    # A bit for each slot whose cell may be empty.
    uint64_t optional
    uint8_t separator


cdef inline uint8_t ends_here(const uint8_t* at) noexcept nogil:
    """Whether this is the last byte of a line end."""
    return (at[0] == b"\n") | ((at[0] == b"\r") & (at[1] != b"\n"))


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


cdef inline bint is_line(
    const uint8_t* at, const uint8_t* end, const char* text, Py_ssize_t size
) noexcept nogil:
    return size < end - at and ends_line(at[size]) and memcmp(at, text, size) == 0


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


cdef inline uint8_t* first_quote(uint8_t* at) noexcept nogil:
    """The first quote, or byte up to the carriage return."""
    cdef uint64_t word, other, found
    while True:
        word = load(at)
        other = word ^ each_byte(b'"')
        found = ((word - each_byte(14)) | (other - each_byte(1))) & ~word & each_byte(0x80)
        if found:
            return at + (trailing_zeros(found) >> 3)
        at += 8


cdef Cell any_cell(uint8_t* at, const uint8_t* end, uint8_t separator, bint rest) noexcept nogil:
    """The cell without its padding and quotes, or else the ``rest`` of the line."""
    while is_padding(at[0], separator):
        at += 1
    if at[0] == b'"':
        return quoted_cell(at + 1, end, separator)
    cdef uint8_t* stop = first_special(at, each_byte(separator))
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
        cell.line_breaks += ends_here(at)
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


cdef inline uint8_t* plain_row(
    uint8_t* at, const Rules* rules, uint64_t* row, uint64_t* heap, size_t* used
) noexcept nogil:
    """The end of a row of plain cells with the usual width. NULL for any other row."""
    cdef uint64_t separators = each_byte(rules.separator)
    cdef const int32_t* slot = rules.slots
    cdef const int32_t* last = slot + rules.columns - 1
    cdef uint8_t* stop
    cdef size_t size
    while True:
        if at[0] == b'"':
            at += 1
            stop = first_quote(at)
            if stop[0] != b'"':
                return NULL
            size = stop - at
            stop += 1
        else:
            stop = first_special(at, separators)
            size = stop - at
        if not size:
            return NULL
        if not (ends_line(stop[0]) if slot == last else stop[0] == <uint8_t>separators):
            return NULL
        if slot[0] >= 0:
            row[slot[0]] = make_token(at, size, heap, used)
        if slot == last:
            return stop
        at, slot = stop + 1, slot + 1


cdef Row any_row(
    uint8_t* at, const uint8_t* end, const Rules* rules, uint64_t* row, uint64_t* heap, size_t* used
) noexcept nogil:
    cdef Row found = Row(at, 0, 0, SOUND)
    cdef Py_ssize_t column = 0, empty = -1
    cdef int32_t slot
    cdef Cell cell
    while True:
        cell = any_cell(at, end, rules.separator, column == rules.rest)
        if cell.fault:
            return Row(at, 0, 0, cell.fault)
        slot = rules.slots[column] if column < rules.columns else -1
        if cell.filled:
            found.width = column + 1
            if slot >= 0:
                row[slot] = make_token(cell.start, cell.size, heap, used)
        elif 0 <= slot < 64 and rules.optional >> slot & 1:
            row[slot] = ABSENT
        elif slot >= 0 and empty < 0:
            empty = column
        found.stop = cell.stop
        found.line_breaks += cell.line_breaks
        if ends_line(cell.stop[0]):
            break
        at, column = cell.stop + 1, column + 1
    if not found.width:
        return found
    if 0 <= empty < max(found.width, rules.least if rules.separator != b" " else 0):
        return Row(at, 0, empty, EMPTY)
    if not rules.least <= found.width <= rules.most:
        return Row(at, 0, found.width, WIDTH)
    for column in range(found.width, rules.columns):
        if rules.slots[column] >= 0:
            row[rules.slots[column]] = ABSENT
    return found


def count_lines(const uint8_t[::1] text):
    """The line ends in the text: LF, CRLF or CR."""
    cdef size_t size = text.shape[0], count = 0, i = 0, j
    if not size:
        return 0
    cdef const uint8_t* at = &text[0]
    cdef uint8_t ends
    with nogil:
        # Counting in bytes, a stride at a time, lets the compiler use vectors.
        while i + STRIDE < size:
            ends = 0
            for j in range(i, i + STRIDE):
                ends += ends_here(at + j)
            count, i = count + ends, i + STRIDE
        for j in range(i, size - 1):
            count += ends_here(at + j)
    return count + ends_line(at[size - 1])


cdef class Splitter:
    """The rules of a row. One splitter serves many threads.

    Column c goes to ``slots[c]`` of the row's tokens, or nowhere if that is -1 or there is none.
    Column ``rest`` runs to the end of the line. Lines equal to ``header`` are skipped. Slot s may
    be empty if bit s of ``optional`` is set.
    """

    cdef Rules rules
    cdef const int32_t[::1] slots
    cdef uint8_t[256] opens_comment
    cdef bytes header

    def __init__(self, slots, separator, comments, header, least, most, rest, optional):
        self.slots, self.header = slots, header
        self.rules = Rules(&self.slots[0], len(slots), least, most, rest, optional, separator)
        for byte in comments:
            self.opens_comment[byte] = True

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
        cdef uint8_t* start = base
        cdef uint8_t* at
        cdef const char* header = self.header
        cdef Rules rules = self.rules
        cdef Py_ssize_t header_size = len(self.header), rows = 0, found = 0, tags = 0
        cdef bint may_be_plain = rules.least <= rules.columns <= rules.most
        cdef size_t used = 0, used_before
        cdef int32_t line = 0
        cdef Row row = Row(base, 0, 0, SOUND)
        with nogil:
            while start < end:
                at = start
                while is_padding(at[0], rules.separator):
                    at += 1
                row = Row(at, 0, 0, SOUND)
                if self.opens_comment[at[0]]:
                    if is_directive(at + 1):
                        directives[found, 0], directives[found, 1] = rows, at - base
                        directives[found, 2] = line
                        found += 1
                    else:
                        tags += at[1] > b" " and at[1] != at[0]
                elif not (header_size and is_line(at, end, header, header_size)):
                    used_before, row.width, row.stop = used, rules.columns, NULL
                    if may_be_plain:
                        row.stop = plain_row(at, &rules, &tokens[rows, 0], &heap[0], &used)
                    if not row.stop:
                        used = used_before
                        row = any_row(at, end, &rules, &tokens[rows, 0], &heap[0], &used)
                        if row.fault:
                            break
                    lines[rows] = line
                    rows += row.width > 0
                start, line = next_line(row.stop), line + 1 + row.line_breaks
        return rows, used, found, tags, (FAULTS[row.fault], start - base, line, row.width)
