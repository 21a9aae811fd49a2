"""``mmgraph.read``: from files and reading options to a graph."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mmgraph.errors import InputError, RequestError
from mmgraph.graph import MultimodeGraph
from mmgraph.intake.messages import quoted
from mmgraph.intake.request import parse_columns
from mmgraph.io import transforms
from mmgraph.io.formats import Format, choose_format, format_of_folder
from mmgraph.io.lookalikes import check_labels
from mmgraph.io.merging import count_feeds
from mmgraph.io.options import ReadOptions, feed_options
from mmgraph.io.pieces import read_files
from mmgraph.io.text.decoding import ZIP_STARTS, checked_encoding
from mmgraph.io.text.source import Folder, Input, Source, name_of, open_source
from mmgraph.machine.limits import memory_budget
from mmgraph.machine.threads import thread_count
from mmgraph.storage.table import EdgeTable

if TYPE_CHECKING:
    import datetime

# The blocks that a thread has under way take about a sixth of this.
_BUDGET_PER_THREAD = 48 * 2**20


def read(
    paths: Input | Iterable[Input],
    *,
    format: str | None = None,
    columns: str | None = None,
    mode_separator: str | None = None,
    encoding: str | None = None,
    directed: bool | None = None,
    unweighted: bool = False,
    modes: str | Iterable[str] | None = None,
    group_modes: Input | Mapping[str, str] | None = None,
    min_distance: bool = False,
    changes: int | str | None = None,
    change_cost: float | None = None,
    walk: str | Iterable[str] | None = None,
    mode_by: str | None = None,
    labels: str | None = None,
    walk_radius: float | None = None,
    date: "str | datetime.date | None" = None,
    threads: int | None = None,
    max_memory: int | str | None = None,
) -> MultimodeGraph:
    """Read a graph from a path, ``"-"`` (standard input), an open file, or a list of them.

    An edge list has rows ``u v``, ``u v mode`` or ``u v mode weight``. Other formats,
    compression and Unicode encodings are recognised. Labels and modes are always strings, and
    vertices are numbered as they first appear. Of several files, each that names no modes is one;
    so are the files of a zip archive and the sheets of a workbook.

    ``columns`` says what the columns hold, by position (``"mode,_,u,_,v"``) or by name
    (``"u=from_id,v=to_id"``). ``directed`` overrides what the files declare. The rest apply in
    this order: ``mode_separator`` splits mode cells such as ``walk;bike``; ``group_modes``, a
    mapping or a file of rows ``mode group``, merges modes; ``modes`` keeps only those modes and
    the vertices that they touch; ``walk`` names the walk modes; ``min_distance`` reads the graph
    as directed and adds each mode's reverse as a mode. ``changes``, ``change_cost`` and ``walk``
    are those of :meth:`MultimodeGraph.with_changes`.

    A GTFS feed, as a zip archive or a folder, is read as stations and typical ride times in
    seconds. ``mode_by`` is ``"route"``, ``"type"``, ``"agency"`` or ``"pattern"``, and ``labels``
    is ``"name"`` or ``"id"``. ``walk_radius`` adds walks between stations within so many metres,
    and ``date`` keeps the trips of one day.

    >>> import io
    >>> read(io.StringIO("from,to,km\\nams,fra,3.9\\nfra,muc,0.9\\n"), columns="weight=km")
    <MultimodeGraph: 3 vertices, 2 edges, 1 modes, undirected, weighted>
    """
    texts = {"format": format, "columns": columns, "mode_separator": mode_separator}
    for keyword, text in (texts | {"encoding": encoding}).items():
        if text is not None and not (isinstance(text, str) and text):
            raise RequestError(f"--{keyword.replace('_', '-')} must be some text, not {text!r}.")
    if directed not in (None, True, False):
        raise RequestError(f"directed must be True, False or None, not {directed!r}.")
    if min_distance and directed is not None and not directed:
        raise RequestError("--min-distance reads the graph as directed. Leave out --undirected.")
    _check_changes(changes, change_cost)
    budget = memory_budget(max_memory)
    options = ReadOptions(
        budget=budget,
        threads=min(thread_count(threads), max(budget // _BUDGET_PER_THREAD, 1)),
        columns=None if columns is None else parse_columns(columns),
        encoding=checked_encoding(encoding),
        mode_separator=mode_separator,
        directed=True if min_distance else None if directed is None else bool(directed),
        unweighted=bool(unweighted),
        feed=feed_options(mode_by, labels, walk_radius, date),
    )
    inputs = _listed(paths)
    groups = None if group_modes is None else _groups(group_modes, options)

    table = read_table(inputs, format, options)
    if mode_separator is not None:
        table = transforms.split_modes(table, mode_separator, options.budget)
    if groups is not None:
        table = transforms.group_modes(table, groups)
    if modes is not None:
        table = transforms.keep_modes(table, _mode_names(modes, table))
    if walk is not None:
        table = replace(table, walk=_walk_modes(walk, table, groups is not None, modes is not None))
    if min_distance:
        table = transforms.with_reverse_modes(table, options.budget)
    graph = MultimodeGraph(table, options.threads, options.budget)
    return graph if changes is None else graph.with_changes(changes, change_cost or 0)


def _walk_modes(walk: Any, table: EdgeTable, grouped: bool, chosen: bool) -> tuple[str, ...]:
    from mmgraph.intake.changes import checked_walk

    try:
        return tuple(map(str, checked_walk(walk, table.modes)))
    except RequestError as error:
        if not grouped and not chosen:
            raise
        earlier = " and ".join(["--group-modes"] * grouped + ["--modes"] * chosen)
        raise RequestError(f"{error} --walk applies after {earlier}.") from None


def _check_changes(changes: int | str | None, cost: float | None) -> None:
    """Before a long read."""
    if changes is None and cost is not None:
        raise RequestError(
            "--change-cost is paid for each change, and none is allowed. "
            "Add --changes with a number, or any."
        )
    if changes is not None:
        from mmgraph.intake.changes import checked_changes, checked_cost

        checked_changes(changes)
        checked_cost(0 if cost is None else cost)


def read_table(inputs: Sequence[Input], format: str | None, options: ReadOptions) -> EdgeTable:
    names = list(map(name_of, inputs))
    table = read_files(names, lambda at, own: _read_input(inputs[at], format, own), options)
    files = ", ".join(names)
    if (given := options.feed.given()) and not count_feeds(table.origins):
        raise RequestError(
            f"{given[0]} is for GTFS feeds, and {files} is read as "
            f"{table.origins[0]['format']}. Leave it out."
        )
    if not table.labels:
        cause = "there are no edges and no vertices"
        raise InputError(cause, "Give at least one row such as 'a b'", files)
    check_labels(table, files)
    return table


def _read_input(given: Input, format: str | None, options: ReadOptions) -> EdgeTable:
    if isinstance(given, str | os.PathLike) and given != "-":
        given, part = _outer_file(name_of(given))
        options = options._replace(part=part)
        folder = Folder(given, options.encoding, options.budget)
        if os.path.isdir(given) and (found := format_of_folder(folder, format)):
            return _read_as(*found, options, {"file": given})
    with open_source(given, options.encoding, options.budget) as source:
        return _read_source(source, format, options, nested=False)


def _outer_file(path: str) -> tuple[str, str | None]:
    """``trips.zip/2024/bus.csv`` is a part of ``trips.zip``."""
    outer = path
    while outer != os.path.dirname(outer) and not os.path.exists(outer):
        outer = os.path.dirname(outer)
    part = path[len(outer) :].strip("/")
    return (outer, part) if part and os.path.isfile(outer) else (path, None)


def _read_source(
    source: Source, format: str | None, options: ReadOptions, nested: bool
) -> EdgeTable:
    if source.start.startswith(ZIP_STARTS):
        from mmgraph.io.archives import Archive
        from mmgraph.io.parts import read_parts

        archive = Archive(source, options.encoding, options.budget)
        if found := format_of_folder(archive, format):
            return _read_as(*found, options, {"file": source.name, "compression": "zip"})
        if nested:
            raise source.error("this is an archive inside an archive", "Unpack the outer one")
        table = read_parts(archive, options, lambda at, own: _read_source(at, format, own, True))
        origins = (
            facts | {"compression": facts["compression"] or "zip"} for facts in table.origins
        )
        return replace(table, origins=tuple(origins))
    if options.part:
        cause = f"this is no archive or workbook, so it holds no {quoted(options.part)}"
        raise source.error(cause, "Check the path")
    chosen = choose_format(source, format)
    if chosen.name in ("csv", "tsv"):
        source.suffix = f".{chosen.name}"
    return _read_as(chosen, source, options, {"file": source.name})


def _read_as(
    chosen: Format, given: Source | Folder, options: ReadOptions, facts: dict[str, Any]
) -> EdgeTable:
    table = chosen.read(given, options)
    facts = facts | {"format": chosen.name} | (given.facts() if isinstance(given, Source) else {})
    facts["rows"] = len(table.tails)
    return replace(
        table,
        weights=None if options.unweighted else table.weights,
        directed=table.directed if options.directed is None else options.directed,
        origins=tuple(facts | origin for origin in table.origins or ({},)),
    )


def _listed(paths: Any) -> list[Input]:
    if hasattr(paths, "columns"):
        raise RequestError("read takes files. Pass a data frame to MultimodeGraph.from_frame.")
    single = isinstance(paths, str | bytes | os.PathLike) or hasattr(paths, "read")
    inputs = [paths] if single or not isinstance(paths, Iterable) else list(paths)
    if not inputs:
        raise RequestError("no file was given. Pass a path, an open file, or a list of them.")
    if sum(isinstance(given, str) and given == "-" for given in inputs) > 1:
        raise RequestError("standard input can be read only once. Give '-' once.")
    return inputs


def _groups(given: Input | Mapping[str, str], options: ReadOptions) -> dict[str, str]:
    if isinstance(given, Mapping):
        return {str(mode): str(group) for mode, group in given.items()}
    from mmgraph.io.groups import read_groups

    return read_groups(given, options)


def _mode_names(modes: str | Iterable[str], table: EdgeTable) -> list[str]:
    given = [modes] if isinstance(modes, str) else modes
    if not isinstance(given, Iterable) or not (items := list(map(str, given))):
        raise RequestError(f"modes must name at least one mode, like 'bus,rail', not {modes!r}.")
    known = set(table.modes)
    lists = ([item] if item in known else map(str.strip, item.split(",")) for item in items)
    return [name for names in lists for name in names]
