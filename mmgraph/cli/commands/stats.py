from dataclasses import asdict
from typing import Any

import click

import mmgraph
from mmgraph.cli import output, statistics
from mmgraph.cli.answers import describe_graph, graph_keys
from mmgraph.cli.journey import has_journeys, walking_hint
from mmgraph.cli.options import Callback, Run, plot_option, sample_option, table_options


@click.command("stats")
@sample_option
@plot_option("distances", "Also draw it")
@table_options
def command(
    graph: "mmgraph.MultimodeGraph", run: Run, draw: Callback, as_csv: bool, **request: Any
) -> None:
    """How many pairs are joined, how far apart, and by which modes.

    Pairs are ordered. The effective diameter is the distance that 90% of the joined pairs are
    within. A mode is best for a pair if no mode is shorter, and the only one if no other joins it.

    \b
    Examples:
      mmgraph stats graph.txt
      mmgraph stats --sample 1000 --plot distances.png large.txt
    """
    with run.progress("stats") as progress:
        found = mmgraph.stats(graph, **request, **run.resources, seed=run.seed, progress=progress)
    draw(found)
    if run.as_json:
        figures = asdict(found)
        for own in filter(None, [figures, figures["errors"]] * has_journeys(graph)):
            del own["per_mode"]
        output.show_json(figures | graph_keys(graph))
    elif output.on_terminal() and not as_csv:
        statistics.show_report(found, describe_graph(graph))
    else:
        statistics.show_rows(found, as_csv)
    if found.connected_pairs < found.pairs and (hint := walking_hint(graph)):
        output.note(f"some pairs are not joined.{hint}", run.quiet)
