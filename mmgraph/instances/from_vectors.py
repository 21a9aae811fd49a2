"""The constructions that start from lists of vectors.

Each fills a blueprint and returns its gap. With two lists, a and b are a vertex for each vector and
u one for each coordinate; the first mode has a path of length 2 from a vector of the first list to
one of the second exactly if they share a 1. The other modes bring all other pairs close.
"""

from math import inf
from typing import NamedTuple

from mmgraph.instances.blueprint import (
    Arcs,
    Blueprint,
    Gap,
    Piece,
    complete,
    complete_except,
    numbered,
    ones,
)
from mmgraph.instances.gadgets import chain, spaced
from mmgraph.instances.layered import layered
from mmgraph.instances.problems import Vectors


class _Incidence(NamedTuple):
    a: range
    b: range
    u: range
    arcs: tuple[Arcs, Arcs]


def _incidence(
    plan: Blueprint, first: Vectors, second: Vectors, own_modes: bool = False
) -> _Incidence:
    a, b = plan.vertices("a", len(first)), plan.vertices("b", len(second))
    u = plan.vertices("u", first.shape[1])
    arcs = ones(first, a, u, own_modes), ones(second, b, u, own_modes).reverse()
    return _Incidence(a, b, u, arcs)


def _exactly(yes: int | float, no: int | float) -> Gap:
    return Gap((yes, yes), (no, no))


def ov2diam(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    a, b, u, shared = _incidence(plan, first, second)
    x, y = plan.vertices("x"), plan.vertices("y")
    plan.mode(*shared, complete(y, a), complete(x, b))
    plan.mode(complete(x, a), complete(x, u), complete(y, u), complete(y, b))
    return _exactly(4, 2)


def ov2diam_dag(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    """The gadget must add no helpers: through one, the third mode would lead from a to b."""
    a, b, u, shared = _incidence(plan, first, second)
    x = plan.vertices("x")
    forward = chain(a), chain(b), chain(u), complete(a, u), complete(b, u)
    plan.mode(*shared, complete(x, b))
    plan.mode(*forward, complete(b, x), complete(x, a))
    plan.mode(*map(Arcs.reverse, forward), complete(a, x))
    return _exactly(inf, 2)


def ov2diam_logk(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    a, b, u, shared = _incidence(plan, first, second, own_modes=True)
    plan.mode(*shared, count=len(u))
    plan.mode(complete(a, u))
    plan.mode(complete(u, b))
    return _exactly(inf, 2)


def lov2stdiam(plan: Blueprint, *lists: Vectors) -> Gap:
    plan.sources, _, plan.targets, arcs = layered(plan, lists)
    plan.mode(*arcs)
    ell = len(lists)
    return Gap(yes=(3 * ell - 2, inf), no=(ell, ell))


def lov2diam(plan: Blueprint, *lists: Vectors) -> Gap:
    s, inner, t, arcs = layered(plan, lists)
    x = plan.vertices("x")
    plan.mode(*arcs)
    plan.mode(complete(x, s), complete(x, inner))
    plan.mode(complete(x, inner), complete(x, t))
    ell = len(lists)
    return Gap(yes=(3 * ell - 2, inf), no=(ell, ell))


def hs2radius(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    """z keeps the centre out of u and b, and v pins the radius of a no-instance at 4."""
    a, b, u, shared = _incidence(plan, first, second)
    x, y, z, v = map(plan.vertices, "xyzv")
    plan.mode(*shared, complete(v, b))
    plan.mode(complete(x, a), complete(x, u), complete(x, v), complete(y, a), complete(y, z))
    return _exactly(2, 4)


def hs2radius_directed(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    a, _, u, shared = _incidence(plan, first, second)
    x = plan.vertices("x")
    plan.mode(*shared)
    plan.mode(complete(a, u), complete(a, x), complete(x, a))
    return _exactly(2, inf)


def hs2radius_dag2(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    """A step within a costs 2, so a detour to b costs 4. No helper reaches its twin."""
    a, _, u, shared = _incidence(plan, first, second)
    gadgets = [spaced(a, plan.vertices(role, len(a) - 1)) for role in "gh"]
    plan.mode(*shared, *gadgets)
    plan.mode(*map(Arcs.reverse, gadgets), complete(a, u))
    all_reached = second[:, first.any(axis=0)].any(axis=1).all()
    return _exactly(2, 4 if all_reached else inf)


def hs2radius_dag3(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    a, _, u, shared = _incidence(plan, first, second)
    plan.mode(*shared)
    plan.mode(chain(a), complete(a, u))
    plan.mode(chain(a).reverse())
    return _exactly(2, inf)


def hs2radius_logk(plan: Blueprint, first: Vectors, second: Vectors) -> Gap:
    a, _, u, shared = _incidence(plan, first, second, own_modes=True)
    plan.mode(*shared, count=len(u))
    plan.mode(complete(a, u))
    plan.mode(complete(plan.vertices("x"), a))
    return _exactly(2, inf)


def lhs2radius(plan: Blueprint, *lists: Vectors) -> Gap:
    """The vertices w are the *middles*: tuples from all lists but the first and the last.

    A vertex of S reaches the vertices of T with another middle through w, so only those with its
    own middle test it. Only S reaches y, so the centre lies there.
    """
    ell, shape = len(lists), [len(vectors) for vectors in lists[1:-1]]
    s, inner, t, arcs = layered(plan, lists, constant_keys=True)
    w, x, y = plan.vertices("w", *shape), plan.vertices("x"), plan.vertices("y")
    middles, lasts = len(w), len(lists[-1])
    to_own = numbered(len(s), lambda i: Piece(s.start + i, w.start + i % middles))
    to_others = complete_except(s, w, len(s), lambda i, middle: i % middles == middle)
    from_t = numbered(len(t), lambda i: Piece(t.start + i, w.start + i // lasts))
    far = ell - 1
    plan.mode(*arcs, to_own.weighing(far))
    plan.mode(complete(x, s).weighing(far), complete(x, inner), to_others.weighing(far), from_t)
    plan.mode(complete(y, s))
    return Gap(yes=(ell, ell), no=(3 * ell - 2, inf))
