from typing import Any

import click

import mmgraph
from mmgraph.cli.answers import answer, extreme_options
from mmgraph.cli.options import plot_option


@click.command("diameter")
@plot_option("journey", "Also draw the way between the farthest pair")
@extreme_options
def command(**given: Any) -> None:
    """The largest distance between two vertices.

    The answer is exact unless you ask for less, and comes with a pair that has it. It is inf if no
    mode joins some pair; --finite then gives the largest finite distance.

    \b
    Examples:
      mmgraph diameter graph.txt
      mmgraph diameter --approx 3 graph.txt
      mmgraph diameter --finite --columns mode,_,u,_,v routes.dat
      mmgraph diameter --finite --changes 1 --plot worst.png feed.zip
      cat graph.txt | mmgraph diameter --json
    """
    answer("diameter", mmgraph.diameter, **given)
