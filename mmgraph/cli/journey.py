"""Shows a path or a journey: in a report, and as JSON."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeAlias

import mmgraph
from mmgraph.cli.output import count, number

Found: TypeAlias = "mmgraph.Result | mmgraph.Distance"

_ROUTE_ENDS, _MOST_LEGS = 8, 20


def has_journeys(graph: "mmgraph.MultimodeGraph") -> bool:
    return bool(graph.changes or graph.walk)


def last_name(graph: "mmgraph.MultimodeGraph") -> str:
    """Of the column that follows a distance."""
    return "changes" if has_journeys(graph) else "mode"


def leg_keys(found: Found) -> dict[str, Any]:
    return {"legs": [vars(leg) for leg in found.legs], "changes": found.changes}


def fields(found: Found, graph: "mmgraph.MultimodeGraph") -> list[tuple[str, str]]:
    """For a report: a mode and a route, or a line for each leg."""
    if not found.legs:
        return []
    if not has_journeys(graph):
        return [("mode", str(found.mode)), ("route", describe_route(found.route))]
    cost = f", at {number(graph.change_cost)} each" if found.changes and graph.change_cost else ""
    lines = [
        (
            "walk" if leg.walk else "ride",
            f"{leg.mode}, {number(leg.length)}: {describe_route(leg.route, 2)}",
        )
        for leg in found.legs
    ]
    if len(lines) > _MOST_LEGS:
        lines[_MOST_LEGS // 2 : -_MOST_LEGS // 2] = [
            ("", f"({len(lines) - _MOST_LEGS:,} more, in --json)")
        ]
    return [("changes", f"{found.changes}{cost}"), *lines]


def describe_rules(graph: "mmgraph.MultimodeGraph") -> str:
    """What a journey may do, to follow the word itself."""
    if isinstance(graph.changes, str):
        return "with any number of changes"
    return f"with at most {count(graph.changes, 'change')}" if graph.changes else "without a change"


def describe_all_rules(graph: "mmgraph.MultimodeGraph") -> str:
    """With the cost and the walk modes, which a file may have declared unseen."""
    from mmgraph.intake.messages import listed

    cost = f", at {number(graph.change_cost)} each" if graph.changes and graph.change_cost else ""
    walks = f", walking by {listed(list(map(str, graph.walk)))}" if graph.walk else ""
    return f"{describe_rules(graph)}{cost}{walks}"


def no_way(graph: "mmgraph.MultimodeGraph", source: Hashable, target: Hashable) -> str:
    what = f"journey {describe_rules(graph)}" if has_journeys(graph) else "mode"
    return f"no {what} leads from {source} to {target}"


def walking_hint(graph: "mmgraph.MultimodeGraph") -> str:
    """For unjoined pairs: a sentence with a space before it, if a feed seems to lack walks."""
    from mmgraph.graph import internals

    inner = internals(graph)
    feeds = [origin for origin in inner.origins if origin.get("format") == "gtfs"]
    if not feeds or feeds[0]["walk_radius"] is not None or inner.coordinates is None:
        return ""
    if graph.walk and mmgraph.connected(graph.with_changes("any")):
        return ""
    return " Feeds seldom list all walks: --walk-radius 300 adds those within 300 metres."


def describe_route(route: Sequence[Hashable], ends: int = _ROUTE_ENDS) -> str:
    stops = [str(label) for label in route]
    if len(stops) > 2 * ends + 1:
        stops[ends:-ends] = [f"({len(stops) - 2 * ends:,} more)"]
    return " > ".join(stops)
