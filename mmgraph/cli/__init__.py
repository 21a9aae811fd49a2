"""The command line: parses, calls one library function, and shows the result."""

from mmgraph.cli.app import main

__all__ = ["main"]
