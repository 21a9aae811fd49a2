from typing import Any

import click

import mmgraph
from mmgraph.cli.answers import list_vertices
from mmgraph.cli.options import finite_option, graph_options, scheduler_option


@click.command("periphery")
@finite_option
@scheduler_option
@graph_options
def command(**given: Any) -> None:
    """The vertices of greatest eccentricity, one a line.

    Their eccentricity is the diameter.

    \b
    Examples:
      mmgraph periphery graph.txt
      mmgraph periphery --finite graph.txt | wc -l
    """
    list_vertices("periphery", mmgraph.periphery, **given)
