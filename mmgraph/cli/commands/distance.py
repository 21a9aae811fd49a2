import math
from functools import partial
from typing import Any

import click

import mmgraph
from mmgraph.cli import journey, output
from mmgraph.cli.options import (
    Callback,
    Run,
    csv_option,
    finite_option,
    graph_options,
    plot_option,
    tries_each_number_of_changes,
)


def _one_question(context: click.Context, _option: object, pairs: str | None) -> str | None:
    """Refuses a request that makes no sense, before the graph is read."""
    given = context.params
    if pairs is not None:
        if any(given.get(name) for name in ("source", "target", "path", "tradeoffs")):
            raise click.UsageError(
                "--pairs names the ends itself. Leave out --from, --to, --path and --tradeoffs."
            )
    elif given.get("source") is None:
        raise click.UsageError("Missing option '--from'. Name the start, or give --pairs FILE.")
    elif given.get("path") and given.get("tradeoffs"):
        raise click.UsageError("--path prints one route, and --tradeoffs several. Give one.")
    elif given.get("target") is None and given.get("path"):
        raise click.UsageError("--path prints one route. Name its end with --to.")
    elif given.get("target") is None and given.get("tradeoffs"):
        raise click.UsageError("--tradeoffs compares the ways to one vertex. Name it with --to.")
    if given.get("plot") is not None and (given.get("target") is None or given.get("tradeoffs")):
        raise click.UsageError("--plot draws one route. Give --from and --to, and no --tradeoffs.")
    return pairs


@click.command("distance")
@click.option("--from", "source", metavar="U", is_eager=True, help="The start.")
@click.option(
    "--to", "target", metavar="V", is_eager=True, help="The end.  [default: every other vertex]"
)
@click.option(
    "--path", is_flag=True, is_eager=True, help="With --to: print a row for each stop of the route."
)
@click.option(
    "--tradeoffs",
    is_flag=True,
    is_eager=True,
    help="With --to: print a row for each number of changes that shortens the way, up to "
    "--changes if that is given.",
)
@click.option(
    "--pairs",
    metavar="FILE",
    type=click.Path(allow_dash=True),
    callback=_one_question,
    help="Print a row for each row `u v` of this file.",
)
@finite_option
@plot_option("journey", "With --to: also draw the way")
@partial(tries_each_number_of_changes, flag="tradeoffs")
@csv_option
@graph_options
def command(
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    source: str,
    target: str | None,
    path: bool,
    tradeoffs: bool,
    pairs: str | None,
    finite: bool,
    draw: Callback,
    as_csv: bool,
) -> None:
    """The distance from one vertex to another, or to all.

    Without --changes and walks, a directed graph may have negative weights.

    \b
    Examples:
      mmgraph distance --from ams --to muc graph.txt
      mmgraph distance --from AMS --to SYD --path --group-modes alliances.txt routes.txt
      mmgraph distance --from ams --finite graph.txt
      mmgraph distance --from "Wall St" --to Inwood --tradeoffs --change-cost 300 feed.zip
      mmgraph distance --pairs trips.csv --changes 1 graph.txt
    """
    if pairs is not None:
        _listed_pairs(graph, run, pairs, finite, as_csv)
    elif target is None:
        _to_all(graph, run, source, finite, as_csv)
    elif tradeoffs:
        _tradeoffs(graph, run, source, target, as_csv)
    else:
        found = mmgraph.distance(graph, source, target, **run.resources)
        draw(graph, "Distance", (source, target), found)
        _one_pair(graph, run, source, target, found, path, as_csv)


def _listed_pairs(
    graph: "mmgraph.MultimodeGraph", run: Run, file: str, finite: bool, as_csv: bool
) -> None:
    from mmgraph.io.pair_list import read_pairs

    pairs = read_pairs(file, graph, run.max_memory)
    with run.progress("distance") as progress:
        found = mmgraph.pair_distances(graph, pairs, **run.resources, progress=progress)
    rows = ((*pair, *answer) for pair, answer in zip(pairs, found, strict=True))
    header = ["u", "v", "distance", journey.last_name(graph)]
    output.show_records(
        header, (r for r in rows if not finite or r[2] < math.inf), run.style(as_csv)
    )


def _to_all(
    graph: "mmgraph.MultimodeGraph", run: Run, source: str, finite: bool, as_csv: bool
) -> None:
    from mmgraph.cli.pairs import write_pairs
    from mmgraph.io.target import open_target
    from mmgraph.measures.distance import row_of

    row = row_of(graph, source, run.settings())
    with open_target(None) as stream:
        write_pairs(stream, graph, [row], ["vertex", "distance"], run.style(as_csv), finite)


def _tradeoffs(
    graph: "mmgraph.MultimodeGraph", run: Run, source: str, target: str, as_csv: bool
) -> None:
    def modes(trip: "mmgraph.Distance") -> Any:
        if run.as_json:
            return journey.leg_keys(trip)["legs"]
        return " > ".join(str(leg.mode) for leg in trip.legs)

    trips = mmgraph.tradeoffs(graph, source, target, **run.resources)
    rows = ([trip.changes, trip.value, modes(trip)] for trip in trips)
    output.show_records(["changes", "distance", "legs"], rows, run.style(as_csv))
    if not trips:
        output.note(
            f"{journey.no_way(graph, source, target)}.{journey.walking_hint(graph)}", run.quiet
        )


def _one_pair(
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    source: str,
    target: str,
    found: "mmgraph.Distance",
    path: bool,
    as_csv: bool,
) -> None:
    if run.as_json:
        return output.show_json(
            {"from": source, "to": target, **vars(found), **journey.leg_keys(found)}
        )
    if path:
        # A stop has the mode that brought the traveller there, and the first that which leaves it.
        modes = [leg.mode for leg in found.legs for _ in leg.route[1:]]
        stops = zip(found.route, found.lengths, (modes[:1] or [None]) + modes, strict=False)
        output.show_records(["vertex", "distance", "mode"], stops, run.style(as_csv))
    elif as_csv:
        last = journey.last_name(graph)
        row = [source, target, found.value, getattr(found, last)]
        output.show_rows(["u", "v", "distance", last], [row], as_csv)
    elif output.on_terminal():
        output.show_report(f"distance {output.number(found.value)}", journey.fields(found, graph))
    else:
        click.echo(output.number(found.value))
    if found.value == math.inf:
        output.note(
            f"{journey.no_way(graph, source, target)}.{journey.walking_hint(graph)}", run.quiet
        )
    return None
