"""``mmgraph.read``: from files and reading options to a graph."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mmgraph.errors import InputError, RequestError, warn
from mmgraph.graph import MultimodeGraph
from mmgraph.io import transforms
from mmgraph.io.formats import choose_format
from mmgraph.io.lookalikes import check_labels
from mmgraph.io.merging import merge_tables
from mmgraph.io.options import ReadOptions, parse_columns
from mmgraph.io.text.decoding import checked_encoding
from mmgraph.io.text.source import Input, name_of, open_source, plain_name
from mmgraph.machine.limits import memory_budget, require_memory
from mmgraph.machine.threads import thread_count
from mmgraph.storage.layout import graph_bytes
from mmgraph.storage.table import DEFAULT_MODE, EdgeTable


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
    threads: int | None = None,
    max_memory: int | str | None = None,
) -> MultimodeGraph:
    """Read a graph from a path, ``"-"`` (standard input), an open file, or a list of them.

    An edge list has rows ``u v``, ``u v mode`` or ``u v mode weight``. Other formats,
    compression and Unicode encodings are recognised. Labels and modes are always strings, and
    vertices are numbered as they first appear. Of several files, each that names no modes is one.

    ``columns`` says what the columns hold, by position (``"mode,_,u,_,v"``) or by name
    (``"u=from_id,v=to_id"``). ``directed`` overrides what the files declare. The rest apply in
    this order: ``mode_separator`` splits mode cells such as ``walk;bike``; ``group_modes``, a
    mapping or a file of rows ``mode group``, merges modes; ``modes`` keeps only those modes and
    the vertices that they touch; ``min_distance`` reads the graph as directed and adds each
    mode's reverse as a mode.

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
    options = ReadOptions(
        budget=memory_budget(max_memory),
        threads=thread_count(threads),
        columns=None if columns is None else parse_columns(columns),
        encoding=checked_encoding(encoding),
        mode_separator=mode_separator,
        directed=True if min_distance else None if directed is None else bool(directed),
        unweighted=bool(unweighted),
    )
    inputs = _listed(paths)
    groups = None if group_modes is None else _groups(group_modes, options)

    table = read_table(inputs, format, options)
    if mode_separator is not None:
        table = transforms.split_modes(table, mode_separator, options.budget)
    if groups is not None:
        if groups.keys().isdisjoint(table.modes):
            warn(f"--group-modes lists none of the graph's modes, such as {table.modes[0]!r}.")
        table = transforms.group_modes(table, groups)
    if modes is not None:
        table = transforms.keep_modes(table, _mode_names(modes, table))
    if min_distance:
        table = transforms.with_reverse_modes(table, options.budget)
    return MultimodeGraph(table, options.threads, options.budget)


def read_table(inputs: Sequence[Input], format: str | None, options: ReadOptions) -> EdgeTable:
    tables, edges = [], 0
    several = len(inputs) > 1
    for given, mode in zip(inputs, _mode_of_each(inputs), strict=True):
        tables.append(
            _read_one(given, format, options._replace(several=several, default_mode=mode))
        )
        edges += len(tables[-1].tails)
        what = f"a graph of {edges:,} edges"
        require_memory(graph_bytes(0, edges, False), options.budget, what, name_of(given))
    table = merge_tables(tables, options)
    files = ", ".join(map(name_of, inputs))
    if not table.labels:
        cause = "there are no edges and no vertices"
        raise InputError(cause, "Give at least one row such as 'a b'", files)
    check_labels(table, files)
    return table


def _read_one(given: Input, format: str | None, options: ReadOptions) -> EdgeTable:
    with open_source(given, options.encoding, options.budget) as source:
        chosen = choose_format(source, format)
        if chosen.name in ("csv", "tsv"):
            source.suffix = f".{chosen.name}"
        table = chosen.read(source, options)
    facts = {"file": source.name, "format": chosen.name, **source.facts(), "rows": len(table.tails)}
    return replace(
        table,
        weights=None if options.unweighted else table.weights,
        directed=table.directed if options.directed is None else options.directed,
        origins=tuple(facts | origin for origin in table.origins or ({},)),
    )


def _listed(paths: Any) -> list[Input]:
    single = isinstance(paths, str | bytes | os.PathLike) or hasattr(paths, "read")
    inputs = [paths] if single or not isinstance(paths, Iterable) else list(paths)
    if not inputs:
        raise RequestError("no file was given. Pass a path, an open file, or a list of them.")
    if sum(isinstance(given, str) and given == "-" for given in inputs) > 1:
        raise RequestError("standard input can be read only once. Give '-' once.")
    return inputs


def _mode_of_each(inputs: Sequence[Input]) -> list[str]:
    """The file's name without its extension, or as much more as tells it from the others."""
    if len(inputs) == 1:
        return [DEFAULT_MODE]
    names = list(map(name_of, inputs))
    modes = [os.path.splitext(plain_name(name))[0] for name in names]
    for longer in (names, [f"{name} {place}" for place, name in enumerate(names, 1)]):
        uses = Counter(modes)
        modes = [
            mode if uses[mode] == 1 else other for mode, other in zip(modes, longer, strict=True)
        ]
    return modes


def _groups(given: Input | Mapping[str, str], options: ReadOptions) -> dict[str, str]:
    if isinstance(given, Mapping):
        return {str(mode): str(group) for mode, group in given.items()}
    from mmgraph.io.groups import read_groups

    return read_groups(given, options)


def _mode_names(modes: str | Iterable[str], table: EdgeTable) -> list[str]:
    if isinstance(modes, str):
        whole = modes in table.modes
        return [modes] if whole else [name.strip() for name in modes.split(",")]
    if not isinstance(modes, Iterable) or not (names := list(map(str, modes))):
        raise RequestError(f"modes must name at least one mode, like 'bus,rail', not {modes!r}.")
    return names
