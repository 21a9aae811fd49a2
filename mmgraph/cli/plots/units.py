"""Lengths as a reader of a picture wants them: a feed's seconds as hours and minutes."""

import math

import mmgraph
from mmgraph.cli.output import number
from mmgraph.graph import internals


def in_seconds(graph: "mmgraph.MultimodeGraph") -> bool:
    formats = {origin.get("format") for origin in internals(graph).origins}
    return graph.weighted and formats == {"gtfs"}


def length_text(length: float, graph: "mmgraph.MultimodeGraph") -> str:
    if not in_seconds(graph) or length == math.inf:
        return f"{length:,}" if isinstance(length, int) else number(float(f"{length:.10g}"))
    minutes, seconds = divmod(round(length), 60)
    parts = zip((*divmod(minutes, 60), seconds), ("h", "min", "s"), strict=True)
    return " ".join(f"{amount} {unit}" for amount, unit in parts if amount) or "0 s"
