"""Random files, against the rows that they were made from and a plain-Python parser."""

import csv
import io
import warnings
from fractions import Fraction
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mmgraph
from mmgraph.io.text import source
from mmgraph.io.text.cells import Shape, read_cells
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.io.text.numerals import parse_weights

# Lengths on both sides of eight bytes, where a label stops being its own token.
LABELS = (
    st.text("ab0 ,;\t\"#'é\n", min_size=1, max_size=4)
    | st.text("0189", min_size=1, max_size=10)
    | st.builds(lambda size, end: "x" * size + end, st.integers(5, 25), st.sampled_from("yzé"))
)
WEIGHTS = st.from_regex(r"[0-9]{1,6}(\.[0-9]{1,2})?(e[-+]?[01])?", fullmatch=True)
BLOCKS = st.sampled_from([1, 2, 7, 64, 2**20])
THREADS = st.sampled_from([1, 2, 5])


def small_blocks(size):
    """Reads ``size`` bytes at a time, and never joins blocks to look ahead."""
    cut = source.Source.blocks

    def blocks(self):
        for block in cut(self):
            lines = block.text[size:].splitlines(keepends=True)
            end = size + len(lines[0]) if lines else len(block.text)
            self.unread([block.after(end)])
            yield source.Block(block.text[:end], block.line)

    return patch.object(source, "BLOCK_BYTES", size), patch.object(source.Source, "blocks", blocks)


@given(
    rows=st.lists(st.tuples(LABELS, LABELS, LABELS, WEIGHTS), min_size=1, max_size=12),
    separator=st.sampled_from(",;\t"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    block=BLOCKS,
    threads=THREADS,
)
def test_a_table_is_read_as_its_rows(rows, separator, line_end, encoding, block, threads):
    def cell(text):
        return text if text.isalnum() else '"' + text.replace('"', '""') + '"'

    lines = [("Source", "Target", "Mode", "Weight"), *rows]
    text = line_end.join(separator.join(map(cell, line)) for line in lines)
    lightest = {}
    for u, v, mode, weight in rows:
        if u != v:
            lightest[u, v, mode] = min(Fraction(weight), lightest.get((u, v, mode), 10**9))
    reading, _ = small_blocks(block)
    with reading, warnings.catch_warnings(action="ignore"):
        graph = mmgraph.read(io.BytesIO(text.encode(encoding)), directed=True, threads=threads)
    assert graph.labels == tuple(dict.fromkeys(end for row in rows for end in row[:2]))
    assert graph.modes == tuple(dict.fromkeys(row[2] for row in rows))
    assert set(graph.edges()) == {(*edge, float(weight)) for edge, weight in lightest.items()}


def plain_rows(text, separator):
    """The first two cells and the line of each row, and the line of the first bad row."""
    rows = []
    for number, line in enumerate(text.encode().splitlines(), 1):
        line = line.decode()
        if separator == " ":
            cells = [cell for cell in line.replace("\t", " ").split(" ") if cell]
        else:
            cells = [cell.strip(" \t") for cell in line.split(separator)]
        if not any(cells) or cells[0].startswith(("#", "%")):
            continue
        if len(cells) < 2 or not all(cells[:2]) or any(cells[3:]):
            return rows, number
        rows.append((*cells[:2], number))
    return rows, None


def split_rows(text, separator, block, threads):
    rows, (reading, cutting) = [], small_blocks(block)
    with reading, cutting, source.open_source(io.StringIO(text, ""), None, 2**30) as opened:
        try:
            shape = Shape((0, 1), separator, most=3)
            for cells in read_cells(opened, opened.blocks(), shape, threads):
                rows += zip(cells.column(0), cells.column(1), cells.lines.tolist(), strict=True)
        except mmgraph.InputError as error:
            return rows, error.line
    return rows, None


@given(st.data(), st.sampled_from(" ,;\t"), BLOCKS, THREADS)
def test_the_tokenizer_agrees_with_a_plain_parser(data, separator, block, threads):
    cell = st.text("a01#%!é \x0c", max_size=11) | st.sampled_from(["1", "a", "12345678"])
    line = st.lists(cell, min_size=2, max_size=3).map(separator.join) | st.text(" \t,;#a")
    ends = st.sampled_from(["\n", "\r\n", "\r"])
    text = "".join(map("".join, data.draw(st.lists(st.tuples(line, ends), max_size=8))))
    text += data.draw(line)
    if separator == "\t":
        text = text.replace("\t\t", "\t")
    assert split_rows(text, separator, block, threads) == plain_rows(text, separator)


@given(st.lists(st.tuples(LABELS, LABELS), max_size=8), BLOCKS, THREADS)
def test_quotes_that_span_blocks_agree_with_the_csv_module(rows, block, threads):
    stream = io.StringIO(newline="")
    csv.writer(stream, quoting=csv.QUOTE_ALL).writerows(rows)
    starts = np.cumsum([1, *(1 + "".join(row).count("\n") for row in rows)]).tolist()
    expected = [(*row, line) for row, line in zip(rows, starts, strict=False)]
    assert split_rows(stream.getvalue(), ",", block, threads) == (expected, None)


@given(st.lists(st.lists(LABELS | st.just(""))), st.sampled_from([0, 10, 10**4]))
def test_labels_are_numbered_as_they_appear(batches, integers):
    numbering, known = Numbering(integers), {}
    for batch in batches:
        assert list(Labels.of(batch)) == batch
        assert Labels.of(batch).is_ascii() == "".join(batch).isascii()
        numbers = [known.setdefault(label, len(known)) for label in batch]
        assert numbering.add(batch).tolist() == numbers
    assert list(numbering.labels()) == list(known)


@given(st.lists(WEIGHTS | st.floats(-1e300, 1e300).map(repr), min_size=1, max_size=4))
def test_weights_are_exact_or_the_nearest_doubles(texts):
    values, scale = weights = parse_weights(texts, "file")
    if weights.exact:
        assert [Fraction(v, 10**scale) for v in values.tolist()] == list(map(Fraction, texts))
    else:
        assert values.tolist() == list(map(float, texts))


@pytest.mark.parametrize("prefix", ["", "v", "a-long-label-"])
def test_a_large_file_is_the_same_on_any_number_of_threads(prefix, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 2**14)
    rows = np.random.default_rng(0).integers(0, [30_000, 30_000, 3], (40_000, 3)).tolist()
    rows = [(f"{prefix}{u}", f"{prefix}{v}", str(mode)) for u, v, mode in rows]
    text = "".join(f"{u} {v} {mode}\n" for u, v, mode in rows)
    one, three = (mmgraph.read(io.StringIO(text), directed=True, threads=t) for t in (1, 3))
    assert one.labels == three.labels == tuple(dict.fromkeys(x for row in rows for x in row[:2]))
    assert list(one.edges()) == list(three.edges())
    assert {edge[:3] for edge in one.edges()} == {row for row in rows if row[0] != row[1]}
