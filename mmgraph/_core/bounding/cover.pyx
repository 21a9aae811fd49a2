"""Walks pairs of k-d tree nodes, to find the pairs of vertices that no landmark covers.

A landmark covers the block of pairs A x B if max(A) + max(B) <= threshold in its lane. Otherwise
the larger node is split. The walk can stop and resume, since thresholds only rise and landmarks
only accumulate: what was covered stays covered.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t

from mmgraph._core import simd

from mmgraph._core.bounding.lanetree cimport LEAF_SIZE, MAX_VALUE_DEPTH, Node, Tree, lane_of
from mmgraph._core.bitsets cimport WORDS, Lanes, any_lane, load, masked_rest

ctypedef void* Job

cdef enum:
    # Each step down either tree leaves at most two blocks waiting.
    STACK_SIZE = 4 * (MAX_VALUE_DEPTH + 33)


cdef struct Test:
    Py_ssize_t words
    uint64_t tops
    uint64_t bias  # the top bit plus the threshold, in every lane


cdef struct Block:
    int32_t source
    int32_t target


cdef inline bint covered(const uint64_t* a, const uint64_t* b, Test test) noexcept nogil:
    """A lane keeps its top bit exactly when a + b <= threshold."""
    cdef Py_ssize_t word = 0
    cdef uint64_t kept = 0
    cdef Lanes lanes
    while word + WORDS <= test.words:
        lanes = masked_rest(test.bias, load(a + word), load(b + word), test.tops)
        if any_lane(lanes):
            return True
        word += WORDS
    while word < test.words:
        kept |= test.bias - a[word] - b[word]
        word += 1
    return kept & test.tops != 0


cdef inline int open_rows(
    Tree tree, Node node, const uint64_t* opposite, Test test, int32_t* places
) noexcept nogil:
    """List the leaf's open rows that are not covered against the whole opposite leaf."""
    cdef int32_t place
    cdef int count = 0
    for place in range(node.first, node.last):
        places[count] = place
        count += tree.id_at[place] >= 0 and not covered(
            tree.row_words + place * test.words, opposite, test
        )
    return count


cdef inline double remoteness(Tree tree, int32_t place) noexcept nogil:
    cdef Py_ssize_t column
    cdef double total = 0
    for column in range(tree.columns):
        total += lane_of(tree.row_words + place * tree.words, column, tree.bits)
    return total


cdef class Walk:
    """`sources` and `targets` may be one tree, if distances are symmetric."""

    cdef Tree sources, targets
    cdef Block[STACK_SIZE] stack
    cdef Py_ssize_t height
    cdef int simd_level
    cdef Test test
    cdef int64_t allowance
    cdef int32_t* closed  # NULL: stop at an open pair. Otherwise close one end, and list it here.
    cdef Py_ssize_t closed_room
    #: The places in the two trees of the pair that stopped the last run, or -1.
    cdef readonly int32_t source_place, target_place
    cdef readonly Py_ssize_t closed_count
    #: Rows tested or moved in the last run.
    cdef readonly int64_t work

    def __init__(self, Tree sources, Tree targets):
        self.sources, self.targets = sources, targets
        self.simd_level = simd.level()
        self.stack[0], self.height = Block(0, 0), 1

    @property
    def finished(self):
        return self.height == 0

    def run(self, uint64_t threshold, int64_t allowance, int32_t[::1] closed=None):
        """Walk on until an open pair, a full `closed`, the end, or about `allowance` work."""
        cdef Tree tree = self.sources
        cdef uint64_t ones = tree.tops >> (tree.bits - 1)
        tree.make_room()
        self.targets.make_room()
        self.test = Test(tree.words, tree.tops, tree.tops + threshold * ones)
        self.allowance, self.work, self.closed_count = allowance, 0, 0
        self.source_place = self.target_place = -1
        self.closed, self.closed_room = NULL, 2 * LEAF_SIZE
        if closed is not None:
            self.closed, self.closed_room = &closed[0], closed.shape[0]
        with nogil:
            dispatch(self.simd_level, <Job>self)


cdef inline void push(Walk walk, int32_t source, int32_t target) noexcept nogil:
    walk.stack[walk.height] = Block(source, target)
    walk.height += 1


cdef inline void close_one(Walk walk, Tree tree, int32_t place) noexcept nogil:
    walk.closed[walk.closed_count] = tree.id_at[place]
    walk.closed_count += 1
    tree.id_at[place] = ~tree.id_at[place]


cdef inline bint settle_leaves(Walk walk, Block block) noexcept nogil:
    """Test the pairs of two leaves. False if an open pair stops the walk."""
    cdef Test test = walk.test
    cdef int32_t[LEAF_SIZE + 1] ours, theirs
    cdef int32_t a, b
    cdef Py_ssize_t i, j, closed_before = walk.closed_count
    cdef int our_count = open_rows(
        walk.sources, walk.sources.node_at[block.source],
        walk.targets.maximum_words + block.target * test.words, test, ours,
    )
    cdef int their_count = our_count and open_rows(
        walk.targets, walk.targets.node_at[block.target],
        walk.sources.maximum_words + block.source * test.words, test, theirs,
    )
    walk.work += 2 * LEAF_SIZE + our_count * their_count
    for i in range(our_count):
        for j in range(their_count):
            a, b = ours[i], theirs[j]
            if (
                covered(
                    walk.sources.row_words + a * test.words,
                    walk.targets.row_words + b * test.words,
                    test,
                )
                or walk.sources.id_at[a] == walk.targets.id_at[b]
                or (walk.sources.id_at[a] | walk.targets.id_at[b]) < 0
            ):
                continue
            if walk.closed == NULL:
                walk.source_place, walk.target_place = a, b
                return False
            if walk.sources is walk.targets and remoteness(walk.sources, b) > remoteness(
                walk.sources, a
            ):
                a = b
            close_one(walk, walk.sources, a)
    if walk.closed_count > closed_before:
        walk.sources.refresh(block.source)
        if walk.sources is walk.targets:
            walk.sources.refresh(block.target)
    return True


cdef inline int32_t children(Walk walk, Tree tree, int32_t index) noexcept nogil:
    """The node's left child, or 0 if the tree has no room to split it."""
    if not tree.node_at[index].left and tree.node_count + 2 <= tree.node_room:
        walk.work += tree.node_at[index].last - tree.node_at[index].first + 8 * tree.columns
        tree.split(index)
    return tree.node_at[index].left


cdef inline void work(Job job) noexcept nogil:
    advance(<Walk>job)


cdef inline void advance(Walk walk) noexcept nogil:
    cdef Test test = walk.test
    cdef Block block
    cdef Node a, b
    cdef int32_t left
    cdef bint split_source
    while (
        walk.height
        and walk.work < walk.allowance
        and walk.closed_count + 2 * LEAF_SIZE <= walk.closed_room
    ):
        block = walk.stack[walk.height - 1]
        a, b = walk.sources.node_at[block.source], walk.targets.node_at[block.target]
        walk.work += 1
        if not a.open or not b.open or covered(
            walk.sources.maximum_words + block.source * test.words,
            walk.targets.maximum_words + block.target * test.words,
            test,
        ):
            walk.height -= 1
            continue
        if max(a.last - a.first, b.last - b.first) <= LEAF_SIZE:
            if not settle_leaves(walk, block):
                return
            walk.height -= 1
            continue
        split_source = a.last - a.first >= b.last - b.first
        if split_source:
            left = children(walk, walk.sources, block.source)
        else:
            left = children(walk, walk.targets, block.target)
        if not left:
            return
        # The right child holds the more remote vertices, and is taken first.
        walk.height -= 1
        if walk.sources is walk.targets and block.source == block.target:
            push(walk, left, left)
            push(walk, left + 1, left + 1)
            push(walk, left + 1, left)
        elif split_source:
            push(walk, left, block.target)
            push(walk, left + 1, block.target)
        else:
            push(walk, block.source, left)
            push(walk, block.source, left + 1)


include "../dispatch.pxi"
