"""What must hold for any bytes. The first three choose the reader, its options and the blocks."""

import io
import warnings
from contextlib import suppress
from functools import cache
from itertools import chain
from unittest.mock import patch

import zstandard

import mmgraph
from mmgraph.graph import internals
from mmgraph.instances.instance_files import read_instance
from mmgraph.io.embeddings.points import read_table
from mmgraph.io.formats import BY_NAME
from mmgraph.io.groups import read_groups
from mmgraph.io.options import ReadOptions
from mmgraph.io.pair_list import read_pairs
from mmgraph.io.text import source
from mmgraph.io.text.cells import RowSplitter, Shape
from mmgraph.io.text.numerals import read_typed_numerals
from mmgraph.io.vertex_list import read_vertices
from mmgraph.io.writers.edgelist import write_edgelist
from tests.io.contents import contents
from tests.io.packing import archive, parquet, workbook
from tests.io.readers.edgelist.samples import DOUBTED, READ, REFUSED
from tests.io.readers.gtfs.feeds import SMALL, zipped
from tests.io.readers.kinds import CASES
from tests.io.readers.samples import SAMPLES

BUDGET = 2**21
READERS = [None, *BY_NAME, "tokens", "embedding", "groups", "vertices", "zip", "ov", "triangle"]
READERS += ["pairs"]
OPTIONS = [
    {},
    {"columns": "u,v,weight"},
    {"columns": "mode,_,u,v"},
    {"columns": "u=source,v=target"},
    {"columns": "weight=weight", "min_distance": True},
    {"unweighted": True, "directed": False},
    {"mode_separator": ";"},
    {"columns": "direction=directed,mode=label", "directed": True},
    {"columns": "u,v,weight,reverse"},
    {"modes": "1"},
    {"encoding": "utf-16"},
]
PAIR = mmgraph.MultimodeGraph.from_edges(["a"], ["b"])
FEED_OPTIONS = [
    {},
    {"mode_by": "pattern", "labels": "id"},
    {"mode_by": "type", "date": "2024-03-01"},
    {"mode_by": "agency", "walk_radius": 2000},
]
BLOCKS = [2**20, 5, 64]


@cache
def seeds():
    """The samples of the other tests, each with its reader."""
    lists = [*READ, *(row[0] for row in DOUBTED + REFUSED)]
    texts = [(None, text.replace(" / ", "\n")) for text in lists]
    texts += [(name, sample.text) for sample in SAMPLES.values() for name in (None, sample.format)]
    texts += [(None, text.replace(" / ", "\n")) for _, text, *_ in CASES.values()]
    texts += [
        ("muxviz", "a 1 b 1 2\na 1 b 2 1\n"),
        ("tokens", 'a "b ""c""" -1.5e3\r\n# mmgraph: x\n123456789,0.25,\n'),
        ("embedding", "id,x,y\na,0.5,1\nb,-2,1e3\n"),
        ("groups", 'bus land\n"slow tram" land\n'),
        ("groups", '"","mode","group"\n"1","bus","land"\n'),
        ("vertices", ",node\n0,a\n1,b\n"),
        ("muxviz-config", "a.edges;One;a.txt\n"),
        ("zip", "c.txt\na.txt;One;n.txt\n\fa.txt\n1 2\n\fn.txt\nnodeID nodeLabel\n1 a\n2 b\n"),
        ("zip", "d/nodes.csv\nId,Label\n1,a\n2,b\n\fd/e.csv\n1,2\n\fx.edges\n1 1 2 1\n"),
        ("gtfs", "\f".join(SMALL.values())),
        ("ov", "0110\n1001\n\n0011\n"),
        ("triangle", "P0 Q3 -2\nQ3 R1 5\nR1 P0 0\n"),
    ]
    files = [(name, text.encode()) for name, text in texts]
    files += [
        (
            "parquet",
            parquet({"u": ["a", "b"], "v": [1, 2], "weight": [0.5, 2]}, store_schema=False),
        ),
        *(
            (
                "parquet",
                parquet(
                    {"u": list("abab"), "v": list("bcdd")},
                    compression="none",
                    store_schema=False,
                    **layout,
                ),
            )
            for layout in ({}, {"use_dictionary": False}, {"data_page_version": "2.0"})
        ),
        ("pairs", b"source,target\na,b\n"),
        ("xlsx", workbook(S=[["from", "to"], ["a", 2]])),
        (None, archive({"a.txt": "a b", "b.txt": "b c"})),
        (None, zstandard.compress(b"a b\nb c\n")),
    ]
    return [bytes([READERS.index(name), 0, 0]) + data for name, data in files]


def check(data):
    """Any failure but mmgraph's own errors passes through."""
    first, second, third = data[:3].ljust(3, b"\0")
    reader, file = READERS[first % len(READERS)], io.BytesIO(data[3:])
    with (
        patch.object(source, "BLOCK_BYTES", BLOCKS[third % len(BLOCKS)]),
        # Otherwise a small file would be left to Arrow, and never reach the reader of pages.
        patch("mmgraph.io.readers.parquet._ROWS_PER_FOOTER_BYTE", third // 128 * 10**9),
        warnings.catch_warnings(action="error", category=RuntimeWarning),
        warnings.catch_warnings(action="ignore", category=mmgraph.MMGraphWarning),
        suppress(mmgraph.MMGraphError),
    ):
        if reader == "tokens":
            check_tokens(file, second, third)
        elif reader == "embedding":
            with source.open_source(file, None, BUDGET) as opened:
                points, labels = read_table(opened, BUDGET)
            assert labels is None or len(set(labels)) == len(points)
        elif reader == "groups":
            assert all(isinstance(name, str) for name in read_groups(file, ReadOptions(BUDGET)))
        elif reader == "vertices":
            assert set(read_vertices(file, PAIR, BUDGET)) <= {"a", "b"}
        elif reader == "pairs":
            assert {*chain(*read_pairs(file, PAIR, BUDGET))} <= {"a", "b"}
        elif reader == "zip":
            # Damage to the packed bytes seldom gets past their checksum, so they are made here.
            members = (part.partition(b"\n") for part in data[3:].split(b"\f"))
            packed = archive(
                {
                    name[:99].decode("latin-1").replace("\0", "") or "a": text
                    for name, _, text in members
                }
            )
            check_graph(mmgraph.read(io.BytesIO(packed), max_memory=BUDGET, threads=1))
        elif reader == "gtfs":
            # The tables stand one after another, since damage to a zip would stop at its checksum.
            feed = zipped(dict(zip(SMALL, data[3:].split(b"\f"), strict=False)))
            options = FEED_OPTIONS[second % len(FEED_OPTIONS)]
            check_graph(mmgraph.read(feed, format=reader, max_memory=BUDGET, threads=1, **options))
        elif reader in ("ov", "triangle"):
            assert len(read_instance(reader, file, None, BUDGET).parts) >= 2
        else:
            options = OPTIONS[second % len(OPTIONS)]
            check_graph(mmgraph.read(file, format=reader, max_memory=BUDGET, threads=1, **options))


def check_tokens(file, choice, other):
    """The kernels alone, with a shape that no reader has looked over."""
    separator, least, columns = " ,;\t"[choice % 4], choice // 4 % 4, choice // 16 % 4 + 1
    rest = columns - 1 if other & 8 else None
    shape = Shape(tuple(range(columns)), separator, least=least, rest=rest)
    with source.open_source(file, None, BUDGET) as opened:
        block = opened.peek()
    cells = RowSplitter("file", shape)(block)
    assert len(cells) <= len(block.text.splitlines())
    for index in range(columns):
        assert sum(map(len, cells.column(index))) <= len(block.text)
        assert len(read_typed_numerals(cells.column(index)).values) == len(cells)


def check_graph(graph):
    """Whatever was read has distinct names, and reads back the same once written."""
    assert len(set(graph.labels)) == graph.n_vertices
    assert len(set(graph.modes)) == graph.n_modes
    if graph.n_vertices < 100:
        stream = io.BytesIO()
        write_edgelist(internals(graph).table(), stream)
        try:
            back = mmgraph.read(io.BytesIO(stream.getvalue()), max_memory=BUDGET, threads=1)
        except mmgraph.MMGraphError as error:
            raise AssertionError(f"what was written is refused: {error}") from error
        assert contents(back) == contents(graph)
