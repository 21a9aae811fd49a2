from typing import Any

import click

import mmgraph
from mmgraph.cli.answers import list_vertices, time_limit_option
from mmgraph.cli.options import finite_option, graph_options, scheduler_option, table_file_option


@click.command("center")
@finite_option
@time_limit_option
@table_file_option
@scheduler_option
@graph_options
def command(**given: Any) -> None:
    """The vertices of least eccentricity, one a line.

    Their eccentricity is the radius. Out of time, it prints the vertices that may still have it.

    \b
    Examples:
      mmgraph center graph.txt
      mmgraph center --finite graph.txt | wc -l
    """
    list_vertices("center", mmgraph.center_candidates, **given)
