"""Answers source instances directly, in the time that the hypotheses say is needed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mmgraph._core.instances import orthogonal
from mmgraph.instances.problems import Instance, Side, Vectors, Witness, part_size
from mmgraph.machine.threads import Pool
from mmgraph.results import Progress
from mmgraph.storage.arrays import ranges

_WORDS_PER_TASK = 2**26
_MOST_TUPLES_PER_TASK = 2**16
_NO_EDGE = 2**62


def solved(
    instance: Instance, threads: int | None, progress: Callable[[Progress], None] | None = None
) -> Instance:
    """The instance with its answer, and the first witness in lexicographic order."""

    def report(done: int, total: int) -> None:
        if progress:
            progress(Progress(done=done, total=total))

    if instance.problem == "triangle":
        witness = _negative_triangle(instance.parts, report)
    else:
        with Pool(threads) as pool:
            witness = _first_tuple(instance.parts, instance.problem == "hs", pool, report)
    return replace(instance, answer=witness is not None, witness=witness)


def _first_tuple(
    lists: Sequence[Vectors], hitting: bool, pool: Pool, report: Callable[[int, int], None]
) -> Witness | None:
    """Try the AND of each tuple from the lists but the last against all of the last.

    An orthogonal partner solves OV, and the lack of one solves HS.
    """
    *firsts, last = map(_packed, lists)
    planes = np.ascontiguousarray(last.T)
    shape = tuple(map(len, firsts))
    tuples = math.prod(shape)
    step = min(1 + _WORDS_PER_TASK // last.size, 1 + _MOST_TUPLES_PER_TASK // len(planes))

    def search(first: int) -> Witness | None:
        rows = np.unravel_index(np.arange(first, min(first + step, tuples)), shape)
        common = np.bitwise_and.reduce([w[r] for w, r in zip(firsts, rows, strict=True)])
        partners = np.empty(len(common), np.int64)
        orthogonal.partners(common, planes, partners)
        for place in np.flatnonzero((partners < 0) == hitting)[:1]:
            chosen = tuple(int(row[place]) for row in rows)
            return chosen if hitting else (*chosen, int(partners[place]))
        return None

    answers = pool.map(search, range(0, tuples, step), small=tuples <= step)
    for task, witness in enumerate(answers):
        if witness is not None:
            return witness
        report(task * step, tuples)
    return None


def _packed(vectors: Vectors) -> NDArray[np.uint64]:
    octets = np.packbits(vectors, axis=1)
    padded = np.pad(octets, ((0, 0), (0, -octets.shape[1] % 8)))
    return np.ascontiguousarray(padded).view(np.uint64)


def _negative_triangle(sides: Sequence[Side], report: Callable[[int, int], None]) -> Witness | None:
    """For each p, close every path p-q-r at once. Three weights must not overflow."""
    first, second, third = sides
    n = part_size(sides)
    # The sides are in order of their first column; the third is wanted in order of p.
    third = third[np.argsort(third[:, 1], kind="stable")]
    from_p, from_q, into_p = (
        column.searchsorted(np.arange(n + 1)) for column in (first[:, 0], second[:, 0], third[:, 1])
    )
    _, ends, weights = second.T.copy()
    closing = np.full(n, _NO_EDGE)
    for p in np.flatnonzero(np.diff(from_p) * np.diff(into_p)).tolist():
        _, qs, out = first[from_p[p] : from_p[p + 1]].T
        rs, _, back = third[into_p[p] : into_p[p + 1]].T
        closing[rs] = back
        starts, stops = from_q[qs], from_q[qs + 1]
        rows = ranges(starts, stops)
        negative = np.repeat(out, stops - starts) + weights[rows] + closing[ends[rows]] < 0
        if negative.any():
            q, r, _ = second[rows[negative.argmax()]].tolist()
            return p, q, r
        closing[rs] = _NO_EDGE
        report(p, n)
    return None
