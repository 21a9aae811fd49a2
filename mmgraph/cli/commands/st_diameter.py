from typing import Any

import click

import mmgraph
from mmgraph.cli.answers import answer, extreme_options
from mmgraph.cli.options import Run

_DEFAULT = "one a line.  [default: those that the graph file declares]"


@click.command("st-diameter")
@click.option("--sources", metavar="FILE", type=click.Path(), help=f"The set S, {_DEFAULT}")
@click.option("--targets", metavar="FILE", type=click.Path(), help=f"The set T, {_DEFAULT}")
@extreme_options
def command(
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    sources: str | None,
    targets: str | None,
    **request: Any,
) -> None:
    """The largest distance from a set S to a set T.

    It is inf if no mode leads from some source to some target; --finite leaves such pairs out.

    \b
    Examples:
      mmgraph st-diameter --sources depots.txt --targets shops.txt graph.txt
      mmgraph reduce lov2stdiam | mmgraph st-diameter --approx 2
    """
    from mmgraph.io.vertex_list import read_vertices

    for name, path in (("sources", sources), ("targets", targets)):
        request[name] = None if path is None else read_vertices(path, graph, run.max_memory)
    answer("st-diameter", mmgraph.st_diameter, graph, run, **request)
