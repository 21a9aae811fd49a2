"""From a source instance, supplied or planted, to a graph whose diameter or radius is known."""

import math
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from mmgraph.errors import InputError, RequestError
from mmgraph.graph import MultimodeGraph
from mmgraph.instances import from_triangles, from_vectors
from mmgraph.instances.arguments import choose, integer_root, whole
from mmgraph.instances.blueprint import Blueprint, Gap
from mmgraph.instances.catalog import CATALOG, DEFAULT_ELL, DEFAULT_K, Reduction
from mmgraph.instances.problems import Instance, checked_parts
from mmgraph.machine.limits import MAX_MODES, memory_budget
from mmgraph.machine.threads import thread_count
from mmgraph.results import Progress
from mmgraph.storage.table import EdgeTable, Expectation


@dataclass(frozen=True, eq=False, kw_only=True)
class Reduced:
    """A hard graph, with ``lower <= measure <= upper`` known from its source instance."""

    graph: MultimodeGraph
    #: The source, with its ``answer`` and ``witness``.
    instance: Instance
    #: ``"diameter"``, ``"radius"``, ``"st-diameter"``, or ``"paired-distance"``, which is the
    #: least distance from a vertex ``a<j>`` to its own ``d<j>``.
    measure: str
    lower: int | float
    upper: int | float


class Request(NamedTuple):
    """The options of :func:`reduce`."""

    n: int | None
    answer: bool | str | None
    ell: int | None
    dim: int | None
    k: int | None
    directed: bool
    solve: bool
    encoding: str | None
    seed: int
    threads: int | None
    max_memory: int | str | None
    progress: Callable[[Progress], None] | None


class Built(NamedTuple):
    table: EdgeTable
    instance: Instance
    lower: int | float
    upper: int | float


def reductions() -> tuple[Reduction, ...]:
    """The constructions that :func:`reduce` knows, with their gaps and what they rule out.

    >>> first = reductions()[0]
    >>> first.name, first.measure, first.yes, first.no
    ('ov2diam', 'diameter', '4', '2')
    """
    return tuple(CATALOG.values())


def reduce(
    name: str,
    instance: Any = None,
    *,
    n: int | None = None,
    answer: bool | str | None = None,
    ell: int | None = None,
    dim: int | None = None,
    k: int | None = None,
    directed: bool = False,
    solve: bool = True,
    encoding: str | None = None,
    seed: int = 0,
    threads: int | None = None,
    max_memory: int | str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Reduced:
    """Build the graph of the construction ``name``, one of :func:`reductions`.

    ``instance`` is a path, an open file, a result of :func:`generate_instance`, or matrices like
    its ``parts``. Its answer is found by brute force, unless it is known or ``solve`` is false.
    With no instance, one is planted from ``n``, ``answer``, ``ell``, ``dim`` and ``seed``. Its
    lists have ``n`` vectors, but the middle ones of ``lhs2radius`` have n^(1/(ell - 1)).

    ``k`` is the number of modes of a triangle construction. ``directed`` turns each undirected
    edge into two arcs.

    >>> hard = reduce("ov2diam", [[[1, 0], [1, 1]], [[0, 1]]])
    >>> hard.instance.answer, hard.instance.witness, hard.measure, hard.lower, hard.upper
    (True, (0, 0), 'diameter', 4, 4)
    >>> hard.graph.labels
    ('a0', 'a1', 'b0', 'u0', 'u1', 'x', 'y')
    """
    request = Request(
        n, answer, ell, dim, k, directed, solve, encoding, seed, threads, max_memory, progress
    )
    table, source, lower, upper = build(name, instance, request, searchable=True)
    graph = MultimodeGraph(table, threads, max_memory)
    measure = CATALOG[name].measure
    return Reduced(graph=graph, instance=source, measure=measure, lower=lower, upper=upper)


def build(name: str, given: Any, request: Request, searchable: bool = False) -> Built:
    """Plan the graph and check its size, and only then solve the instance and make the edges."""
    row = choose("construction", name, CATALOG)
    budget, threads = memory_budget(request.max_memory), thread_count(request.threads)
    options = _options(row, request)
    plan = Blueprint(name, "weighted" in row.graph, budget, searchable)
    if given is None:
        instance = _planted(row, request, plan, budget, **options)
    else:
        instance = _supplied(row, given, request, budget)
    plan.scratch += sum(part.nbytes for part in instance.parts)
    module = from_triangles if row.problem == "triangle" else from_vectors
    gap: Gap = getattr(module, name.replace("-", "_"))(plan, *instance.parts, **options)
    if request.directed and not row.directed:
        plan.add_reverses()
    plan.check()
    if instance.answer is None and request.solve:
        from mmgraph.instances.solvers import solved

        instance = solved(instance, threads, request.progress)
    ends = {True: gap.yes, False: gap.no, None: gap.yes + gap.no}[instance.answer]
    table = plan.table(row.directed or bool(request.directed))
    claims = _expectations(row.measure, min(ends), max(ends))
    return Built(replace(table, expectations=claims), instance, min(ends), max(ends))


def _options(row: Reduction, request: Request) -> dict[str, int]:
    """The construction's own keywords. Refuses those that mean nothing to it."""
    if row.source in ("OV", "HS") and request.ell not in (None, 2):
        others = ", ".join(r.name for r in CATALOG.values() if r.source == f"l-{row.source}")
        raise RequestError(f"{row.name} takes two lists. For another --ell, use {others}.")
    if row.problem == "triangle":
        return {"k": DEFAULT_K if request.k is None else whole("k", request.k, 1, MAX_MODES)}
    if request.k is not None:
        raise RequestError(f"the number of modes of {row.name} is {row.modes}. Leave out --k.")
    return {}


def _planted(
    row: Reduction, request: Request, plan: Blueprint, budget: int, k: int = 1
) -> Instance:
    from mmgraph.instances.planting import order_for, plant

    order = order_for(
        row.problem,
        row._default_n if request.n is None else request.n,
        True if request.answer is None else request.answer,
        DEFAULT_ELL if request.ell is None and row._layered else request.ell,
        request.dim,
    )._replace(unbalanced=row._unbalanced)
    # Planting takes a while, so first refuse a graph that no such instance could fit.
    if row.problem == "triangle":
        plan.require(0, 3 * order.n**2 * integer_root(k, 3))
    else:
        plan.require(2 * math.prod(order.sizes[1:]), order.n * order.dim // 2)
    return plant(order, request.seed, budget)


def _supplied(row: Reduction, given: Any, request: Request, budget: int) -> Instance:
    for option in ("n", "answer", "dim"):
        if getattr(request, option) is not None:
            raise RequestError(
                f"--{option} is for a random instance, and an instance was given. Leave one out."
            )
    file = None
    if isinstance(given, str | os.PathLike) or hasattr(given, "read"):
        from mmgraph.instances.instance_files import read_instance

        instance = read_instance(row.problem, given, request.encoding, budget)
        file = None if hasattr(given, "read") else "stdin" if given == "-" else given
    elif isinstance(given, Instance):
        instance = replace(given, parts=checked_parts(row.problem, given.parts))
        if given.problem != row.problem:
            # OV and HS have the same form, but the answer to one says nothing of the other.
            instance = Instance(problem=row.problem, parts=instance.parts)
    else:
        instance = Instance(problem=row.problem, parts=checked_parts(row.problem, given))
    found = len(instance.parts)
    wanted = request.ell or (2 if row.source in ("OV", "HS") else found)
    if found != wanted:
        remedy = "Put blank lines only between lists, or choose a construction for l lists"
        raise InputError(
            f"the instance has {found} lists, and {row.name} was to take {wanted}",
            "Leave out --ell" if request.ell else remedy,
            file,
        )
    return instance


def _expectations(measure: str, lower: int | float, upper: int | float) -> tuple[Expectation, ...]:
    if lower == upper:
        return (Expectation(measure, "=", lower),)
    at_least = Expectation(measure, ">=", lower)
    return (at_least,) if upper == math.inf else (at_least, Expectation(measure, "<=", upper))
