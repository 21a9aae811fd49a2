"""The words after the weight of a Pajek edge: options for drawing, or NetworkX's ``name value``."""

import numpy as np

from mmgraph.intake.values import is_number
from mmgraph.io.readers.collect import UNIT
from mmgraph.io.readers.edgelist.sample import split
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Numbering
from mmgraph.storage.arrays import Ids, Mask, Offsets

_DRAWING = "a a1 a2 ap b c font fos h1 h2 k1 k2 l la lc lp lphi lr p s w"
#: Where the weight is left out, one of these may stand in its place.
DRAWING = _DRAWING.split()
_LABEL = "l"

Pairs = tuple[tuple[str, str], ...]


class TrailingWords:
    def __init__(self) -> None:
        #: The distinct sets of attributes, each with its first line. The first is empty.
        self.items: list[dict[str, str]] = [{}]
        self.lines: list[int | None] = [None]
        self._known: dict[Pairs, int] = {(): 0}
        self._parts: list[tuple[Offsets, Ids]] = []

    def add(self, cells: Cells, edges: Offsets, drawn: Mask) -> None:
        """The rows of those ``edges`` have a third cell, which may be ``drawn``, and a rest."""
        # Only the first of the rows that end alike is looked at.
        rests = Numbering().add(cells.column(3)).astype(np.int64)
        _, options = np.unique(np.where(drawn, cells.tokens[:, 2], UNIT), return_inverse=True)
        endings = rests * (len(DRAWING) + 1) + options
        _, firsts, kinds = np.unique(endings, return_index=True, return_inverse=True)
        texts, numbers = cells.block.text.split(b"\n"), np.empty(len(firsts), np.int32)
        for kind in np.argsort(firsts).tolist():
            pairs = _pairs(texts[cells.offsets[firsts[kind]]].decode())
            if pairs not in self._known:
                self._known[pairs] = len(self.items)
                self.items.append(dict(pairs))
                self.lines.append(cells.line(firsts[kind]))
            numbers[kind] = self._known[pairs]
        self._parts.append((edges, numbers[kinds]))

    def numbers(self, edges: int) -> Ids:
        """The place among the items of each edge's attributes."""
        numbers = np.zeros(edges, np.int32)
        for places, found in self._parts:
            numbers[places] = found
        return numbers


def _pairs(row: str) -> Pairs:
    """Of Pajek's own options, only the label may say what an edge is."""
    words = split(row, " ")[2:]
    words = words[bool(words) and is_number(words[0]) :]
    return tuple(
        ("label" if name == _LABEL else name, text)
        for name, text in zip(words[::2], words[1::2], strict=False)
        if name == _LABEL or (name[:1].isalpha() and name.lower() not in DRAWING)
    )
