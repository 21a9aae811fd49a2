"""Checks that rows and columns hold what they were taken for, mostly once all rows are in."""

import re
from collections.abc import Sequence

import numpy as np

from mmgraph._core.text import numerals
from mmgraph.errors import InputError, warn
from mmgraph.io.readers.edgelist.sample import is_number
from mmgraph.io.text.cells import Cells, quoted
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.io.text.numerals import read_numerals
from mmgraph.storage.table import EdgeTable

_MANY_MODES = 50
_WORDS_CHECKED = 20
_ERROR_CELL = rb"(?<![^\r\n])#(N/A|(DIV/0|REF|VALUE|NUM|NULL)!|NAME\?)[\t,;]"
_HEADERS = ("source target", "from to", "src dst")


def check_modes(table: EdgeTable, file: str, lines: Sequence[int], width: int) -> None:
    """``u v 5`` is read as a mode, but could be a weight. ``lines`` has each mode's first."""
    modes = Labels.of(table.modes)
    values, scales, marks = read_numerals(modes)
    words = scales == numerals.NOT_A_NUMBER
    fractional = ~words & ((scales != 0) | (marks != 0) | (values < 0))
    numeric = all(map(is_number, modes.take(np.flatnonzero(words)[:_WORDS_CHECKED])))
    remedy = (
        "Give --columns u,v,weight if it holds weights, or --columns u,v,mode if it holds modes"
        if width == 3
        else "Say what the columns hold, with --columns u,v,mode,weight or u,v,weight or mode,u,v"
    )
    if fractional.any() and (numeric or 2 * fractional.sum() >= len(modes)):
        first = int(fractional.argmax())
        cause = f"the third column holds numbers such as {quoted(modes[first])}"
        if numeric and width == 3:
            raise InputError(f"{cause}, which look like weights", remedy, file, lines[first])
        warn(f"{file}:{lines[first]}: {cause}, and is read as modes. {remedy}.")
    elif numeric and not words.all() and width == 3 and not _counts_up(values, words):
        shown = ", ".join(modes[:3]) + ", ..." * (len(modes) > 3)
        warn(f"{file}:{lines[0]}: the third column ({shown}) is read as modes. {remedy}.")
    elif len(modes) > _MANY_MODES and len(modes) > _fewest_ends(table):
        warn(
            f"{file}:{lines[0]}: the third column is read as modes, and has more values "
            f"({len(modes):,}) than an end has. If the order is another, give it, as in "
            "--columns u,mode,v."
        )


def check_hashtags(table: EdgeTable, file: str, comments: int) -> None:
    """Where labels start with ``#``, a line that does may well be an edge."""
    labels = Labels.of(table.labels)
    if not comments:
        return
    starts = labels.first_bytes()
    if (marked := (starts == ord("#")) | (starts == ord("%"))).any():
        warn(
            f"{file}: {comments:,} line{'s' * (comments != 1)} starting with # or % taken as "
            f"comments, though labels such as {quoted(labels[int(marked.argmax())])} start that "
            "way too. To read such a line as an edge, put its first label in double quotes."
        )


def check_error_cells(cells: Cells) -> None:
    """A spreadsheet's error in the first column makes its row a comment."""
    if cells.hashtags and (found := re.search(_ERROR_CELL, cells.block.text)):
        warn(
            f"{cells.file}:{cells.block.after(found.start()).line}: the row starts with the "
            f"spreadsheet error #{found[1].decode()}, so it is taken as a comment. Mend the cell."
        )


def check_stray_header(table: EdgeTable, file: str, has_header: bool, known: Numbering) -> None:
    """A header or title that is read as an edge makes the diameter infinite.

    ``known`` numbered the table's labels, and is spoiled by this.
    """
    labels, tails, heads = Labels.of(table.labels), table.tails, table.heads
    remedy = "If it is a header or a title, start its line with #"
    if not has_header and len(tails) > 2 and len(labels) < 2 * len(tails):
        ends = labels[int(tails[0])], labels[int(heads[0])]
        wordy = all(len(end) > 1 and not any(map(str.isdigit, end)) for end in ends)
        # Vertices are numbered as they appear, so later rows with these two would show as less.
        if wordy and min(tails[1:].min(), heads[1:].min()) > max(tails[0], heads[0]):
            warn(
                f"{file}: the first row is read as an edge, though no other row has "
                f"{quoted(ends[0])} or {quoted(ends[1])}. {remedy}."
            )
    pairs = [case(pair).split() for pair in _HEADERS for case in (str, str.title, str.upper)]
    numbers = known.add([word for pair in pairs for word in pair]).reshape(-1, 2).tolist()
    for (u, v), (tail, head) in zip(pairs, numbers, strict=True):
        if max(tail, head) < len(labels) and (heads[tails == tail] == head).any():
            warn(f"{file}: a row with {u!r} and {v!r} is read as an edge. {remedy}.")


def _counts_up(values: np.ndarray, words: np.ndarray) -> bool:
    """Whether the values are exactly 0 to k - 1, or 1 to k."""
    ordered = np.sort(values)
    return not words.any() and ordered[0] <= 1 and bool((np.diff(ordered) == 1).all())


def _fewest_ends(table: EdgeTable) -> int:
    seen = np.zeros((2, len(table.labels)), np.bool_)
    seen[0, table.tails] = seen[1, table.heads] = True
    return int(seen.sum(axis=1).min())
