"""A k-d tree over landmark distances, whose nodes are split only when the walk needs it.

Each vertex has a row with one lane for each landmark, 8 to 64 bits wide, and each node has the
lane-wise maximum of its open rows. The top two bits of a lane stay clear, so that plain 64-bit
arithmetic works on all the lanes of a word at once. A closed vertex v has the id ~v.
"""

import numpy as np

from libc.math cimport ceil
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

ctypedef fused lane_t:
    uint8_t
    uint16_t
    uint32_t
    uint64_t

cdef enum:
    SAMPLE = 32
    ROWS_AT_ONCE = 256


cdef struct Column:
    const void* values
    int width  # in bytes
    uint64_t missing


cdef struct Fill:
    Py_ssize_t first  # the lane of the first new column
    Py_ssize_t count
    Column* columns
    Column handicap
    double unit
    uint64_t far


def far_lane(int bits):
    """The largest lane value, which stands for any distance too long to be of use."""
    return (1 << (<object>bits - 2)) - 1


cdef inline uint64_t lanewise_max(uint64_t a, uint64_t b, uint64_t tops, int bits) noexcept nogil:
    cdef uint64_t a_wins = ((a | tops) - b) & tops
    return b ^ ((a ^ b) & (a_wins - (a_wins >> (bits - 1))))


cdef inline Py_ssize_t partition(
    Tree tree, Node node, Py_ssize_t column, uint64_t cut, Py_ssize_t words
) noexcept nogil:
    """Move the rows at or below the cut to the front, without a branch that depends on them."""
    cdef uint64_t* rows = tree.row_words
    cdef int32_t* ids = tree.id_at
    cdef Py_ssize_t place, word, front = node.first
    cdef int bits = tree.bits
    cdef bint low
    for place in range(node.first, node.last):
        low = lane_of(rows + place * words, column, bits) <= cut
        for word in range(words):
            rows[place * words + word], rows[front * words + word] = (
                rows[front * words + word], rows[place * words + word]
            )
        ids[place], ids[front] = ids[front], ids[place]
        front += low
    return front


cdef inline int32_t fold_rows(
    Tree tree, Node node, uint64_t* into, Py_ssize_t words
) noexcept nogil:
    cdef const uint64_t* rows = tree.row_words
    cdef const int32_t* ids = tree.id_at
    cdef uint64_t tops = tree.tops
    cdef Py_ssize_t place, word
    cdef int32_t count = 0
    cdef int bits = tree.bits
    memset(into, 0, 8 * words)
    for place in range(node.first, node.last):
        if ids[place] >= 0:
            count += 1
            for word in range(words):
                into[word] = lanewise_max(into[word], rows[place * words + word], tops, bits)
    return count


cdef void* address(array) except NULL:
    cdef uint8_t[::1] raw = array.reshape(-1).view(np.uint8)
    return &raw[0]


cdef class Tree:
    def __init__(self, ids, int bits):
        """A tree over at least one vertex, with no landmark yet."""
        self.bits, self.columns, self.words = bits, 0, 1
        self.tops = sum([1 << top for top in list(range(bits - 1, 64, bits))])
        self.ids = np.array(ids, np.int32)
        self.rows = np.full((len(ids), 64 // bits), far_lane(bits), f"<u{bits // 8}")
        self.maxima = self.rows[:1].copy()
        self.nodes = np.array([[0, len(ids), len(ids), 0, -1, 0]], np.int32)
        self.node_count = self.node_room = 1
        self.bind()

    cdef void bind(self) except *:
        self.row_words = <uint64_t*>address(self.rows)
        self.maximum_words = <uint64_t*>address(self.maxima)
        self.id_at = <int32_t*>address(self.ids)
        self.node_at = <Node*>address(self.nodes)

    @property
    def maximum(self):
        """The lane-wise maximum of all open rows, or something above it."""
        return self.maxima[0]

    def make_room(self):
        """Ensure that some more nodes can be split."""
        if self.node_count + 2 > self.node_room:
            self.node_room = 2 * self.node_room + 256
            self.maxima = _longer(self.maxima, self.node_room)
            self.nodes = _longer(self.nodes, self.node_room)
            self.bind()

    def widen(self, Py_ssize_t columns):
        """Ensure that the rows have this many lanes."""
        cdef Py_ssize_t words = self.words
        while words * 64 < columns * self.bits:
            words *= 2
        if words > self.words:
            self.rows = _padded(self.rows, words, self.bits)
            self.maxima = _padded(self.maxima, words, self.bits)
            self.words = words
            self.bind()

    def add_columns(self, list columns, double unit, handicap=None):
        """Add landmarks, each with a value for every vertex, and the `missing` one for no path.

        Doubles are rounded up to whole multiples of `unit`, which is 0 for integers. The
        `handicap` is another such column, which is added to each.
        """
        cdef Fill fill = Fill(self.columns, len(columns), NULL, Column(NULL, 0, 0), unit, 0)
        cdef uint8_t[::1] room = np.empty(fill.count * sizeof(Column) + 1, np.uint8)
        cdef Py_ssize_t i
        fill.columns, fill.far = <Column*>&room[0], far_lane(self.bits)
        for i in range(fill.count):
            fill.columns[i] = column_of(columns[i], unit)
        if handicap is not None:
            fill.handicap = column_of(handicap, unit)
        self.widen(self.columns + fill.count)
        with nogil:
            if self.bits == 8:
                fill_tree(self, fill, <uint8_t*>self.row_words)
            elif self.bits == 16:
                fill_tree(self, fill, <uint16_t*>self.row_words)
            elif self.bits == 32:
                fill_tree(self, fill, <uint32_t*>self.row_words)
            else:
                fill_tree(self, fill, self.row_words)
        self.columns += fill.count

    def close(self, Py_ssize_t place):
        """Take the vertex at this place out of all further pairs."""
        cdef int32_t index = 0
        while self.node_at[index].left:
            index = self.node_at[index].left
            index += place >= self.node_at[index].last
        self.id_at[place] = ~self.id_at[place]
        # A large node keeps its maxima, which are still bounds, until it is split.
        if self.node_at[index].last - self.node_at[index].first <= LEAF_SIZE:
            self.refresh(index)

    cdef void measure(self, int32_t index) noexcept nogil:
        cdef Node* node = self.node_at + index
        cdef uint64_t* maximum = self.maximum_words + index * self.words
        cdef uint64_t[2] narrow
        # Constant widths and a local total let the common short rows stay in registers.
        if self.words > 2:
            node.open = fold_rows(self, node[0], maximum, self.words)
            return
        if self.words == 1:
            node.open = fold_rows(self, node[0], narrow, 1)
        else:
            node.open = fold_rows(self, node[0], narrow, 2)
        memcpy(maximum, narrow, 8 * self.words)

    cdef void refresh(self, int32_t index) noexcept nogil:
        """Tighten a leaf and its ancestors after some of its vertices were closed."""
        cdef Py_ssize_t word, words = self.words
        cdef int32_t left
        self.measure(index)
        while index:
            index = self.node_at[index].parent
            left = self.node_at[index].left
            self.node_at[index].open = self.node_at[left].open + self.node_at[left + 1].open
            for word in range(words):
                self.maximum_words[index * words + word] = lanewise_max(
                    self.maximum_words[left * words + word],
                    self.maximum_words[(left + 1) * words + word],
                    self.tops,
                    self.bits,
                )

    cdef Py_ssize_t choose_cut(self, int32_t index, uint64_t* cut) noexcept nogil:
        """The column of largest variance in a sample, and its mean; -1 if none varies.

        The node's maximum joins the sample, so that a few far vertices are split off a flat bulk.
        """
        cdef Node node = self.node_at[index]
        cdef Py_ssize_t column, place, chosen = -1, step = (node.last - node.first) // SAMPLE + 1
        cdef uint64_t largest
        cdef double gap, total, squares, count, widest = 0
        for column in range(self.columns):
            largest = lane_of(self.maximum_words + index * self.words, column, self.bits)
            total, squares, count, place = 0, 0, 1, node.first
            while place < node.last:
                gap = largest - min(
                    largest, lane_of(self.row_words + place * self.words, column, self.bits)
                )
                total, squares, count = total + gap, squares + gap * gap, count + 1
                place += step
            if squares - total * total / count > widest:
                widest, chosen = squares - total * total / count, column
                cut[0] = largest - min(largest, 1 + <uint64_t>(total / count))
        return chosen

    cdef void split(self, int32_t index) noexcept nogil:
        cdef Node node = self.node_at[index]
        cdef uint64_t cut = 0
        cdef Py_ssize_t middle = node.first, column = -1
        cdef int32_t left = self.node_count
        if node.depth < MAX_VALUE_DEPTH:
            column = self.choose_cut(index, &cut)
        if column >= 0 and self.words == 1:
            middle = partition(self, node, column, cut, 1)
        elif column >= 0 and self.words == 2:
            middle = partition(self, node, column, cut, 2)
        elif column >= 0:
            middle = partition(self, node, column, cut, self.words)
        if middle == node.first or middle == node.last:
            middle = node.first + (node.last - node.first) // 2
        self.node_count += 2
        self.node_at[index].left = left
        self.node_at[left] = Node(node.first, middle, 0, 0, index, node.depth + 1)
        self.node_at[left + 1] = Node(middle, node.last, 0, 0, index, node.depth + 1)
        self.measure(left)
        self.refresh(left + 1)


def _longer(table, rows):
    longer = np.zeros((rows, table.shape[1]), table.dtype)
    longer[:len(table)] = table
    return longer


def _padded(table, words, bits):
    wider = np.full((len(table), words * 64 // bits), far_lane(bits), table.dtype)
    # One opaque item a row, which NumPy copies far faster than many short rows.
    row = f"V{table.shape[1] * table.itemsize}"
    wider.view(row)[:, 0] = table.view(row)[:, 0]
    return wider


cdef Column column_of(column, double unit) except *:
    values = column.values
    return Column(address(values), values.itemsize, 0 if unit else column.missing)


cdef inline void gather(
    const lane_t* values, uint64_t missing, uint64_t far, const int32_t* ids, Py_ssize_t count,
    uint64_t* steps,
) noexcept nogil:
    cdef Py_ssize_t i
    cdef uint64_t value
    for i in range(count):
        value = values[ids[i]]
        steps[i] = min(value | (far * (value >= missing)), far)


cdef inline void read_steps(
    Column column, Fill fill, const int32_t* ids, Py_ssize_t count, uint64_t* steps
) noexcept nogil:
    """The column's values for some vertices, never understated, and at most `far`."""
    cdef Py_ssize_t i
    cdef double part
    if fill.unit:
        for i in range(count):
            part = (<const double*>column.values)[ids[i]] / fill.unit
            steps[i] = <uint64_t>ceil(part) if part < fill.far / 2 else fill.far
    elif column.width == 1:
        gather(<const uint8_t*>column.values, column.missing, fill.far, ids, count, steps)
    elif column.width == 2:
        gather(<const uint16_t*>column.values, column.missing, fill.far, ids, count, steps)
    elif column.width == 4:
        gather(<const uint32_t*>column.values, column.missing, fill.far, ids, count, steps)
    else:
        gather(<const uint64_t*>column.values, column.missing, fill.far, ids, count, steps)


cdef void fill_tree(Tree tree, Fill fill, lane_t* rows) noexcept nogil:
    """A few rows at a time get all their new lanes, while they are in cache."""
    cdef Py_ssize_t width = tree.words * 8 // sizeof(lane_t), index, place, column, count, i
    cdef lane_t* maxima = <lane_t*>tree.maximum_words + fill.first
    cdef int32_t[ROWS_AT_ONCE] ids, places
    cdef uint64_t[ROWS_AT_ONCE] steps, handicap
    cdef lane_t lane, largest
    cdef Node node
    rows += fill.first
    memset(handicap, 0, sizeof(handicap))
    # Children come after their parent.
    for index in range(tree.node_count - 1, -1, -1):
        node = tree.node_at[index]
        for column in range(fill.count):
            maxima[index * width + column] = node.left and max(
                maxima[node.left * width + column], maxima[(node.left + 1) * width + column]
            )
        place = node.first
        while place < node.last and not node.left:
            count = 0
            while place < node.last and count < ROWS_AT_ONCE:
                ids[count], places[count] = tree.id_at[place], place
                count += tree.id_at[place] >= 0
                place += 1
            if fill.handicap.values != NULL:
                read_steps(fill.handicap, fill, ids, count, handicap)
            for column in range(fill.count):
                read_steps(fill.columns[column], fill, ids, count, steps)
                largest = maxima[index * width + column]
                for i in range(count):
                    lane = rows[places[i] * width + column] = min(steps[i] + handicap[i], fill.far)
                    largest = max(largest, lane)
                maxima[index * width + column] = largest
