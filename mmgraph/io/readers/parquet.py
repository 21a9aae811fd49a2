"""Parquet: a table of edges, with the header rules of a text table."""

from mmgraph.io.options import ReadOptions
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable


def read_parquet(source: Source, options: ReadOptions) -> EdgeTable:
    raise source.error("the file is not Parquet", "Give --format edgelist if it is text")
