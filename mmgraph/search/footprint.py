"""The memory that searching takes whatever the algorithm, as measured on processes."""

from typing import NamedTuple

from mmgraph.machine.limits import require_memory
from mmgraph.storage.layout import Layout

#: The interpreter's own memory varies by this much, so less is never worth a refusal.
NEGLIGIBLE_BYTES = 4 * 2**20


def held(layout: Layout) -> int:
    """The graph, with its labels and the index of each vertex's slots."""
    return layout.nbytes + 24 * layout.n + 4 * layout.slots


def sweep(layout: Layout) -> int:
    """The slots that it reached with their distances, and a distance for each vertex."""
    entry = layout.dtype.itemsize
    return (4 + entry) * layout.slots + entry * layout.n


def scratch(layout: Layout) -> int:
    """What one thread takes for single searches."""
    return sweep(layout) + layout.dtype.itemsize * layout.slots + 8 * layout.n


class Footprint(NamedTuple):
    """How a budget is spent."""

    budget: int
    #: By the graph, and by what has been reserved.
    taken: int
    per_thread: int
    most_threads: int

    @property
    def threads(self) -> int:
        """Beyond the first, they take at most half of what is not taken."""
        half = max((self.budget - self.taken) // 2, NEGLIGIBLE_BYTES)
        return min(self.most_threads, max(half // self.per_thread, 1))

    @property
    def left(self) -> int:
        return max(self.budget - self.taken - self.threads * self.per_thread, 0)

    def plus(self, size: int, what: str) -> "Footprint":
        if size > NEGLIGIBLE_BYTES:
            require_memory(self.taken + size + self.per_thread, self.budget, what)
        return self._replace(taken=self.taken + size)
