"""Checks that lines were what they were taken for: edges, or comments."""

import re

from mmgraph.errors import warn
from mmgraph.intake.messages import quoted
from mmgraph.io.text.cells import Cells
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.storage.table import EdgeTable

_ERROR_CELL = rb"(?<![^\r\n])#(N/A|(DIV/0|REF|VALUE|NUM|NULL)!|NAME\?)[\t,;]"
_HEADERS = ("source target", "from to", "src dst")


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
