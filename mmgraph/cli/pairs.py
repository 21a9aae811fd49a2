"""Streams blocks of distances: as TSV, CSV, JSON or Parquet, or into a matrix file."""

import json
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain
from typing import IO, Any

import numpy as np

from mmgraph.cli.journey import last_name
from mmgraph.cli.output import plain, spreadsheet_cell
from mmgraph.cli.table_file import file_style
from mmgraph.graph import MultimodeGraph, internals
from mmgraph.io.text.rows import Column, Numbers, Texts, spell_rows, write_rows
from mmgraph.io.writers.matrix import mapped_matrix
from mmgraph.measures.apsp import Pairs, last_column
from mmgraph.search.worker import Rows
from mmgraph.storage.layout import INFINITY
from mmgraph.storage.weights import Weights

_PAIRS_AT_ONCE = 2**15


def write_matrix(path: str, graph: MultimodeGraph, blocks: Iterable[Rows]) -> None:
    with mapped_matrix(path, map(plain, graph.labels), graph.n_vertices) as window:
        for block in blocks:
            internals(graph).values(
                block.distances, window(int(block.sources[0]), len(block.sources))
            )


def write_pairs(
    stream: IO[bytes],
    graph: MultimodeGraph,
    blocks: Iterable[Rows],
    names: list[str],
    style: str,
    finite: bool,
) -> None:
    """``names`` head the source, target and distance; with two, the source is left out.

    ``style`` is ``tsv``, ``csv`` or ``json``.
    """
    blocks, names = iter(blocks), [*names, last_name(graph)]
    # A refusal comes with the first block, and must come before the header.
    blocks = chain.from_iterable(map(_in_pieces, chain([next(blocks)], blocks)))
    if file_style() == "parquet":
        _write_parquet(stream, graph, blocks, names, finite)
        return
    spell = _SPELLINGS[style]
    no_mode = "null" if style == "json" else ""
    if style == "json":
        *ends, value, last = names
        opening = "" if len(ends) == 2 else ",{"
        labels = partial(map, spell, graph.labels)
        sources = Texts(f',{{"{ends[0]}": {label},' for label in ([] if opening else labels()))
        targets = Texts(f'{opening}"{ends[-1]}": {label}, "{value}":' for label in labels())
    else:
        sources = targets = Texts(map(spell, graph.labels))

    @lru_cache(1)
    def last_texts(values: Sequence[Hashable]) -> Texts:
        texts = [no_mode, *map(spell, values)]
        return Texts(f', "{last}": {text}}}' for text in texts) if style == "json" else Texts(texts)

    def columns(block: Rows) -> Iterator[list[Column]]:
        whole, lasts = Pairs.of(block, finite), last_texts(last_column(graph, block))
        scale, infinity = internals(graph).scale, INFINITY[whole.distances.dtype]
        for first in range(0, len(whole.modes), _PAIRS_AT_ONCE):
            pairs = Pairs(*(own[first : first + _PAIRS_AT_ONCE] for own in whole))
            lengths = Numbers(pairs.distances, scale, infinity)
            found: list[Column] = [sources.at(pairs.sources), targets.at(pairs.targets), lengths]
            yield [*found, lasts.at(pairs.modes + 1)][-len(names) :]

    parts = chain.from_iterable(map(columns, blocks))
    if style == "json":
        _write_json(stream, map(spell_rows, parts))
        return
    separator = "," if style == "csv" else "\t"
    stream.write(f"{separator.join(names)}\n".encode())
    for part in parts:
        write_rows(stream, part, separator)


def _in_pieces(block: Rows) -> Iterator[Rows]:
    """As columns, and then as text, pairs take many times the room that they do in a block."""
    assert block.modes is not None
    step = _PAIRS_AT_ONCE // block.modes.shape[1] + 1
    for first in range(0, len(block.sources), step):
        rows = slice(first, first + step)
        yield Rows(block.sources[rows], block.distances[rows], block.modes[rows])


def _write_parquet(
    stream: IO[bytes], graph: MultimodeGraph, blocks: Iterable[Rows], names: list[str], finite: bool
) -> None:
    """Distances are doubles, with ``inf``; or integers, if none is ``inf`` or one could round."""
    from mmgraph.io.writers import parquet

    inner = internals(graph)
    labels, modes = (parquet.Names(map(str, texts)) for texts in (graph.labels, graph.modes))
    weights = inner.layout.forward.weights
    heaviest = 1 if weights is None else Weights(weights).largest()
    whole = not inner.scale and inner.layout.dtype.kind == "i"
    integers = whole and (finite or heaviest * inner.layout.n > parquet.EXACT_IN_DOUBLE)

    def batch(pairs: Pairs, rows: slice) -> dict[str, Any]:
        lengths = pairs.distances[rows]
        if integers:
            unjoined = lengths >= INFINITY[lengths.dtype]
            distances = parquet.numbers_column(lengths.astype(np.int64), unjoined)
        else:
            distances = parquet.numbers_column(inner.values(lengths))
        ends = [labels.at(pairs.sources[rows]), labels.at(pairs.targets[rows])]
        last = pairs.modes[rows]
        numbered = inner.journeys is not None
        columns = [
            *ends,
            distances,
            parquet.numbers_column(last.astype(np.int64), last < 0) if numbered else modes.at(last),
        ]
        return dict(zip(names, columns[-len(names) :], strict=True))

    found = (Pairs.of(block, finite) for block in blocks)
    parquet.write_batches(
        stream,
        (batch(pairs, rows) for pairs in found for rows in parquet.row_groups(len(pairs.modes))),
    )


def _write_json(stream: IO[bytes], chunks: Iterable[bytes]) -> None:
    """Each row starts with a comma. Inside a JSON string, every quote has a backslash before it."""
    stream.write(b"[")
    skip = 1
    for chunk in filter(None, chunks):
        stream.write(chunk[skip:].replace(b'distance": inf', b'distance": "inf"'))
        skip = 0
    stream.write(b"]\n")


def _csv_cell(label: Hashable) -> str:
    text = spreadsheet_cell(label)
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text


_SPELLINGS: dict[str, Callable[[Hashable], str]] = {
    "tsv": plain,
    "csv": _csv_cell,
    "json": json.dumps,
}
