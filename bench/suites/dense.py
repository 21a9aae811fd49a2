"""How the searches of the factors 2 and 2.5 grow on dense graphs that reach their deep branches."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from statistics import mean
from unittest.mock import patch

import numpy as np

import mmgraph
from bench.harness import Table, agree
from mmgraph import MultimodeGraph
from mmgraph.approx import neighbourhood, st_diameter, two_mode_balls

SIZES = (500, 1_000, 2_000, 4_000, 8_000)
DEEP_STEPS = {
    "sampled balls": (two_mode_balls, "clear"),
    "ST sample": (st_diameter, "draw_sample"),
    "product": (neighbourhood, "packed_product"),
}


def crossed_paths(n: int, diameter: int, rim: int) -> MultimodeGraph:
    """Two unweighted modes on about n^1.5 edges, where six searches prove only a factor of 3.

    Each mode is a path from vertex 0 of twice the diameter, whose middle stop is the whole of the
    other mode's path. ``rim`` neighbours of vertex 0 must either be searched or be hit by a sample.
    The rest are two crowds, at the two ends of the first path, which make each ST call dear.
    """
    rng, stops = np.random.default_rng(0), 2 * diameter - 1
    red, blue, around, crowds = np.split(np.arange(1, n), np.cumsum([stops, stops, rim]))
    near, far = np.array_split(crowds, 2)
    parts = [(around, 0, 0), (around, red[0], 0), (around, blue[-2], 1), (far, red[-2], 0)]
    for mode, (path, middle) in enumerate([(red, blue), (blue, np.append(red, far))]):
        before, after = np.append(0, path[: diameter - 1]), path[diameter - 1 :]
        parts += [(half[:-1], half[1:], mode) for half in (before, after)]
        parts += [(middle, before[-1], mode), (middle, after[0], mode), (near, path[0], mode)]
        parts += [(*rng.choice(crowd, (2, int(n**1.5) // 4)), mode) for crowd in (near, far)]
    columns = np.concatenate([np.broadcast_arrays(*part) for part in parts], axis=1)
    return MultimodeGraph.from_edges(*columns, vertices=range(n))


def searches(solve: Callable[..., mmgraph.Result], truth: int, method: str, seeds: int) -> int:
    """The mean over some seeds."""
    results = [solve(method=method, seed=seed) for seed in range(seeds)]
    for found in results:
        agree(found.lower <= truth <= found.upper, True, f"{method} holds the answer")
        agree(found.ran, (method,), f"{method} finishes alone")
    return round(mean(found.searches for found in results))


def of_diameter(diameter: int, power: float, n: int, method: str, seeds: int) -> int:
    """A small rim is soon searched and a large one is soon hit, so take the worst of three."""
    graphs = (crossed_paths(n, diameter, int(n ** (power + step))) for step in (-1 / 8, 0, 1 / 8))
    return max(searches(partial(mmgraph.diameter, g), diameter, method, seeds) for g in graphs)


def of_st_diameter(n: int, method: str, seeds: int) -> int:
    """Between the sides of a random bipartite graph, with a hub that is in neither set."""
    half, rng = n // 2, np.random.default_rng(0)
    tails, heads = rng.integers(half, size=(2, int(n**1.5)))
    tails, heads = np.append(tails, np.arange(n)), np.append(heads + half, np.full(n, n))
    graph = MultimodeGraph.from_edges(tails, heads, vertices=range(n + 1))
    solve = partial(mmgraph.st_diameter, graph, range(half), range(half, n))
    return searches(solve, 2, method, seeds)


def run() -> None:
    report = Table(
        "Searches on graphs of about n^1.5 edges",
        *("method", "stated", *(f"n = {n:,}" for n in SIZES), "fitted power of n"),
        f"steps reached at n = {SIZES[-1]:,}",
    )
    two, two_and_a_half = partial(of_diameter, 2, 3 / 4), partial(of_diameter, 4, 1 / 2)
    plan: list[tuple[str, str, Callable[[int, str, int], int], int]] = [
        ("two-mode-2-dense", "n^(3/4)", two, 10),
        ("two-mode-2", "m^(3/4)", two, 1),
        ("two-mode-2.5-dense", "n^(1/2)", two_and_a_half, 30),
        ("two-mode-2.5", "m^(1/2)", two_and_a_half, 10),
        ("st-2-dense", "n^(1/2)", of_st_diameter, 3),
        ("st-2", "m^(1/2)", of_st_diameter, 3),
    ]
    for method, stated, count, seeds in plan:
        counts = [count(n, method, seeds) for n in SIZES[:-1]]
        with ExitStack() as stack:
            watched = {
                name: stack.enter_context(patch.object(*place, wraps=getattr(*place)))
                for name, place in DEEP_STEPS.items()
            }
            counts.append(count(SIZES[-1], method, seeds))
        reached = ", ".join(name for name, step in watched.items() if step.called)
        power, _ = np.polyfit(np.log(SIZES), np.log(counts), 1)
        report.row(method, stated, *counts, f"{power:.2f}", reached)
