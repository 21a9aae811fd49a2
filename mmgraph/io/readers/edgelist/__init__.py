"""The edge list. ``plan`` decides from the first rows how to read them, and ``reader`` does it."""

from mmgraph.io.readers.edgelist.reader import read_edge_list

__all__ = ["read_edge_list"]
