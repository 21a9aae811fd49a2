from typing import Any

import click

import mmgraph
from mmgraph.cli.answers import list_vertices, time_limit_option
from mmgraph.cli.options import finite_option, graph_options, scheduler_option, table_file_option


@click.command("periphery")
@finite_option
@time_limit_option
@table_file_option
@scheduler_option
@graph_options
def command(**given: Any) -> None:
    """The vertices of greatest eccentricity, one a line.

    Their eccentricity is the diameter. Out of time, it prints the vertices that may still have it.

    \b
    Examples:
      mmgraph periphery graph.txt
      mmgraph periphery --finite graph.txt | wc -l
    """
    list_vertices("periphery", mmgraph.periphery_candidates, **given)
