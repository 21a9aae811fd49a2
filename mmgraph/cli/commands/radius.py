from typing import Any

import click

import mmgraph
from mmgraph.cli.answers import answer, extreme_options


@click.command("radius")
@extreme_options
def command(**given: Any) -> None:
    """The least eccentricity, with a centre.

    An eccentricity is the largest distance from a vertex. With --finite it is the largest finite
    one, and only the vertices that reach the most vertices compete.

    \b
    Examples:
      mmgraph radius graph.txt
      mmgraph radius --finite --directed graph.txt
      mmgraph radius --approx 1.1 --time-limit 60 graph.txt
    """
    answer("radius", mmgraph.radius, **given)
