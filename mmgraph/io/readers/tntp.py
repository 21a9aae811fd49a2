"""TNTP road networks: ``<METADATA>``, a header after ``~``, and a directed link on each row."""

import re
from dataclasses import replace

from mmgraph.intake.messages import quoted
from mmgraph.intake.names import key
from mmgraph.intake.request import Columns
from mmgraph.intake.roles import find_column
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import Collector, check_promise, numbers_as_labels, renumbered
from mmgraph.io.readers.walking import header_line, is_count
from mmgraph.io.text.cells import Shape, read_cells
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.source import Block, Source
from mmgraph.machine.limits import MAX_VERTICES
from mmgraph.storage.table import EdgeTable

_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_USUAL_ORDER = r"(?i)capacity\s*(\([^)]*\))?\s*length"
_KEPT = ("u", "v", "weight", "mode")


def read_tntp(source: Source, options: ReadOptions) -> EdgeTable:
    counts, names = _preface(source)
    if "number of links" not in counts and "number of nodes" not in counts:
        cause = "there is no <NUMBER OF LINKS>, so this is not the network of a TNTP data set"
        raise source.error(cause, "Name the file that ends in _net.tntp")
    n, _ = counts.get("number of nodes", (0, None))
    edges, modes = Collector(source, options), Numbering()
    edges.require(n, counts.get("number of links", (0,))[0])
    places = _places(source, options, names)
    roles = [role for role in _KEPT if role in places]
    columns = tuple(places[role] for role in roles)
    shape = Shape(columns, comments="~", least=max(columns) + 1)
    blocks = (Block(text.replace(b";", b" "), line) for text, line in source.blocks())
    for cells in read_cells(source, blocks, shape, options.threads):
        tails, heads = (cells.integers(end, 0, MAX_VERTICES, "the node") for end in (0, 1))
        mode_ids = modes.add(cells.column(len(roles) - 1)) if "mode" in roles else 0
        weights = cells.column(2) if "weight" in roles else None
        edges.add(tails, heads, mode_ids, True, weights, cells.line)
    if promise := counts.get("number of links"):
        check_promise(source, edges.count, promise[0], "links", promise[1])
    through, line = counts.get("first thru node", (1, None))
    if through > 1:
        source.place.at(line).warn(
            f"<FIRST THRU NODE> is not applied, so paths may pass through nodes below {through}",
            "Remove the links that leave those zones to forbid it",
        )
    weight = names[places["weight"]] if places.get("weight", len(names)) < len(names) else None
    table = edges.table((), modes.labels(), weight_attribute=weight)
    ids, (tails, heads) = renumbered(n, table.tails, table.heads)
    return replace(table, labels=numbers_as_labels(ids), tails=tails, heads=heads, directed=True)


def _preface(source: Source) -> tuple[dict[str, tuple[int, int]], list[str]]:
    """The counts with their lines, and the names of the columns."""
    counts, header = {}, ""

    def notice(line: int, text: str) -> None:
        nonlocal header
        if text.startswith("~") and len(text.split()) > 3:
            header = text[1:].replace("\xa0", " ").strip(" \t;")
        elif found := re.match(r"(?i)<(number of (?:nodes|links)|first thru node)>\s*(\S*)", text):
            if not is_count(found[2]):
                raise source.error(f"{quoted(found[2])} is not a count", "Mend it", line)
            counts[found[1].lower()] = int(found[2]), line

    first = header_line(source, "<~", notice)
    source.unread([Block(first.text.encode() + b"\n", first.number)])
    width = len(first.text.replace(";", " ").split())
    splits = (re.split(mark, header) for mark in (r" *\t\s*", r"\s\s+", r"\s+"))
    names = next((names for names in splits if len(names) == width), None)
    if not names and re.search("(?i)length", header) and not re.search(_USUAL_ORDER, header):
        source.place.at(first.number).warn(
            "the header does not fit the rows, so the fourth column is taken as the length",
            "If it is another, give positions, as in --columns u,v,weight",
        )
    return counts, names or _COLUMNS.split()


def _places(source: Source, options: ReadOptions, names: list[str]) -> dict[str, int]:
    given = options.columns or Columns({}, {})
    if (given.positions.keys() | given.names.keys()) - set(_KEPT):
        raise source.error(
            "every TNTP link is one-way", "Leave direction and reverse out of --columns"
        )
    if given.positions:
        return given.positions
    lengths = [at for at, name in enumerate(names) if key(name).startswith("length")]
    places = {"u": 0, "v": 1} | ({} if options.unweighted else {"weight": [*lengths, 3][0]})
    return places | {
        role: find_column(name, names, source.place) for role, name in given.names.items()
    }
