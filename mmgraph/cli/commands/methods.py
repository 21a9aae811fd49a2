from dataclasses import asdict

import click

import mmgraph
from mmgraph.cli.options import json_option, table_file_option
from mmgraph.cli.output import show_json, show_table


@click.command("methods")
@table_file_option
@json_option
def command(as_json: bool) -> None:
    """Each method's graphs, guarantee and cost.

    A search is one BFS or Dijkstra in one mode. There are n vertices, m edges and k modes.

    \b
    Examples:
      mmgraph methods
      mmgraph methods | grep radius
    """
    rows = [asdict(method) for method in mmgraph.methods()]
    if as_json:
        show_json(rows)
    else:
        show_table(list(rows[0]), (list(row.values()) for row in rows))
