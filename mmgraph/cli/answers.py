"""The options and the display of the commands that answer with an interval and a witness."""

import math
from collections.abc import Callable
from typing import Any, NoReturn

import click

import mmgraph
from mmgraph.cli import journey, output
from mmgraph.cli.options import (
    Callback,
    Run,
    decorate,
    finite_option,
    graph_options,
    scheduler_option,
)
from mmgraph.cli.output import count, number

approx_option = click.option(
    "--approx", type=float, metavar="A", help="Stop once upper <= A x lower.  [default: exact]"
)
time_limit_option = click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    help="Then print what is known so far, and exit with status 3.",
)
method_option = click.option(
    "--method", metavar="NAME", help="Run this method alone; see `mmgraph methods`."
)


def extreme_options(callback: Callback) -> Callback:
    own = [approx_option, method_option, finite_option, time_limit_option, scheduler_option]
    return decorate(graph_options(callback), own)


def answer(
    title: str,
    measure: Callable[..., "mmgraph.Result"],
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    draw: Callback | None = None,
    **request: Any,
) -> None:
    """Run a measure under a progress bar, show its result, and set the exit status."""
    with run.progress(title) as progress:
        result = measure(graph, **request, **run.resources, seed=run.seed, progress=progress)
    if draw:
        heading = "Finite diameter" if request["finite"] else "Diameter"
        draw(graph, heading, result.witness or (), result)
    if run.as_json:
        keys = ["problem", "value", "lower", "upper", "exact", "witness", "mode", "method"]
        keys += ["searches", "route", "timed_out", "ran"]
        output.show_json(
            {key: getattr(result, key) for key in keys}
            | journey.leg_keys(result)
            | graph_keys(graph)
        )
    elif output.on_terminal():
        output.show_report(f"{result.problem} {number(result.value)}", _fields(result, graph))
    else:
        click.echo(number(result.value))
    if result.timed_out:
        stop_out_of_time(f"the {result.problem} is {_interval(result)}")
    if request.get("method") and result.upper > (request["approx"] or math.inf) * result.lower:
        output.note(
            f"{result.method} alone leaves the {result.problem} {_interval(result)}, which is "
            "wider than --approx asks. Leave out --method.",
            run.quiet,
        )
    if result.lower == math.inf and not run.as_json and not run.quiet:
        output.note(_why_infinite(result, graph, run), run.quiet)


def list_vertices(
    title: str,
    measure: Callable[..., "mmgraph.Candidates"],
    graph: "mmgraph.MultimodeGraph",
    run: Run,
    **request: Any,
) -> None:
    """Run a measure whose answer is a set of vertices, and print one a line."""
    with run.progress(title) as progress:
        found = measure(graph, **request, **run.resources, progress=progress)
    vertices = found.vertices
    output.show_vertices(vertices, run.as_json)
    if found.timed_out:
        stop_out_of_time(f"the {title} is among {count(len(vertices), 'candidate')}")
    all_tie = len(vertices) == graph.n_vertices and not request["finite"]
    if all_tie and not mmgraph.connected(graph, **run.resources):
        output.note(
            "every eccentricity is inf. Use --finite to leave out unjoined pairs.", run.quiet
        )


def stop_out_of_time(what_is_known: str) -> NoReturn:
    output.complain("out of time", what_is_known)
    raise click.exceptions.Exit(output.Status.TIMED_OUT)


def graph_keys(graph: "mmgraph.MultimodeGraph") -> dict[str, Any]:
    return {
        "vertices": graph.n_vertices,
        "edges": graph.n_edges,
        "modes": graph.n_modes,
        "directed": graph.directed,
    }


def describe_graph(graph: "mmgraph.MultimodeGraph") -> str:
    rules = f"; journeys {journey.describe_all_rules(graph)}" if journey.has_journeys(graph) else ""
    return (
        f"{count(graph.n_vertices, 'vertex', 'vertices')}, {count(graph.n_edges, 'edge')}, "
        f"{count(graph.n_modes, 'mode')}, {'directed' if graph.directed else 'undirected'}, "
        f"{'weighted' if graph.weighted else 'unweighted'}{rules}"
    )


def _interval(result: "mmgraph.Result") -> str:
    return f"between {number(result.lower)} and {number(result.upper)}"


def _fields(result: "mmgraph.Result", graph: "mmgraph.MultimodeGraph") -> list[tuple[str, str]]:
    fields = [("bounds", "exact" if result.exact else _interval(result))]
    if result.witness and result.problem == "radius" and result.value < math.inf:
        fields += [("centre", str(result.witness[0])), ("farthest", str(result.witness[1]))]
    elif result.witness:
        fields.append(("witness", "from {} to {}".format(*result.witness)))
    fields += journey.fields(result, graph)
    searches = count(result.searches, "search", "searches")
    fields.append(("method", f"{', then '.join(result.ran)}, {searches}"))
    return [*fields, ("graph", describe_graph(graph))]


def _why_infinite(result: "mmgraph.Result", graph: "mmgraph.MultimodeGraph", run: Run) -> str:
    from mmgraph.measures.connected import changing_joins_more

    source, target = result.witness or "??"
    cause, remedy = journey.no_way(graph, source, target), "Use --finite to leave such pairs out"
    if result.problem == "radius":
        cause = f"no vertex reaches all others; for example, {cause}"
    if result.witness and changing_joins_more(graph, source, run.settings()):
        remedy += f", or --changes {int(graph.changes) + 1} to join more of them"
    return f"{cause}. {remedy}.{journey.walking_hint(graph)}"
