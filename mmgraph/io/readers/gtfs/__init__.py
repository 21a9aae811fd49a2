"""A GTFS feed as a network of typical ride times between its stations."""

from mmgraph.io.readers.gtfs.feed import read_gtfs

__all__ = ["read_gtfs"]
