"""Random source instances whose answer holds by construction, with no pairwise check."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from mmgraph.errors import RequestError
from mmgraph.instances.arguments import choose, integer_root, seeded, whole
from mmgraph.instances.problems import MAX_LISTS, Instance, Side, Vectors, Witness
from mmgraph.machine.limits import MAX_VERTICES, memory_budget, require_memory

_OV_NOISE = 4
_THINNING = 0.1
# The z-subsets of 2z coordinates are numbered by 64-bit integers.
_WIDEST_PATTERN = 33
_WEIGHT_RANGE = 100
_SUBSETS_IN_CACHE = 2**13


class Order(NamedTuple):
    """A checked request for an instance."""

    problem: str
    n: int
    ell: int
    dim: int
    answer: bool
    #: Whether the lists of HS between the first and the last have only n^(1/(ell - 1)) vectors.
    unbalanced: bool = False

    @property
    def sizes(self) -> list[int]:
        middle = integer_root(self.n, self.ell - 1) if self.unbalanced else self.n
        return [self.n, *[middle] * (self.ell - 2), self.n]


def generate_instance(
    problem: str,
    *,
    n: int,
    answer: bool | str = True,
    ell: int | None = None,
    dim: int | None = None,
    seed: int = 0,
    max_memory: int | str | None = None,
) -> Instance:
    """A random instance of ``"ov"``, ``"hs"`` or ``"triangle"`` with the given answer.

    OV and HS have ``ell`` lists (by default 2) of ``n`` vectors of length ``dim`` (by default
    logarithmic in n). A triangle instance has three parts of ``n`` vertices, with every edge
    between them. Pass the result to :func:`mmgraph.reduce`.

    >>> instance = generate_instance("ov", n=50, answer=True)
    >>> (a, b), (i, j) = instance.parts, instance.witness
    >>> bool((a[i] & b[j]).any())
    False
    """
    return plant(order_for(problem, n, answer, ell, dim), seed, memory_budget(max_memory))


def order_for(problem: str, n: int, answer: bool | str, ell: int | None, dim: int | None) -> Order:
    choose("source problem", problem, _PLANTERS)
    n = whole("n", n, 1, MAX_VERTICES)
    if not isinstance(answer, bool | np.bool_):
        answer = choose("answer", answer, {"yes": True, "no": False})
    if problem == "triangle":
        if ell is not None or dim is not None:
            raise RequestError("a triangle instance has no vectors. Leave out --ell and --dim.")
        return Order(problem, n, 3, 0, bool(answer))
    ell = 2 if ell is None else whole("ell", ell, 2, MAX_LISTS)
    if problem == "ov":
        least, usual = 2 * ell, ell * _zeros_per_vector(n, ell) + _OV_NOISE
    else:
        patterns = integer_root(n, ell - 1)
        z = next(z for z in range(2, _WIDEST_PATTERN) if math.comb(2 * z, z) >= 2 * patterns)
        least, usual = 2 * (ell - 1), 2 * z * (ell - 1)
    dim = usual if dim is None else whole("dim", dim, least, MAX_VERTICES)
    return Order(problem, n, ell, dim, bool(answer))


def plant(order: Order, seed: int, budget: int) -> Instance:
    problem, n, ell, dim, answer, _ = order
    if problem == "triangle":
        require_memory(120 * n * n, budget, f"an instance of {3 * n * n:,} edges")
    else:
        vectors = sum(order.sizes)
        needed = (vectors + ell + 8 * (n + 1)) * dim + 64 * n
        require_memory(needed, budget, f"an instance of {vectors:,} vectors of length {dim:,}")
    parts, witness = _PLANTERS[problem](order, seeded(seed))
    for part in parts:
        part.flags.writeable = False
    return Instance(
        problem=problem, parts=tuple(parts), answer=answer, witness=witness if answer else None
    )


def _zeros_per_vector(n: int, ell: int) -> int:
    """Enough that a planted solution is very likely the only one between two lists."""
    return max(2, math.ceil(((n - 1).bit_length() + 3) / (ell - 1)))


def _orthogonal_vectors(order: Order, rng: Generator) -> tuple[list[Vectors], Witness]:
    """Every vector has z zeros among ell x z core coordinates, so a solution partitions the core.

    Half the core is marked, and each list fixes the parity of its vectors' marked zeros. Those
    parities have the wrong sum, so only a planted tuple, which breaks one of them, is a solution.
    """
    _, n, ell, dim, answer, _ = order
    z = min(_zeros_per_vector(n, ell), dim // ell)
    core, marked = ell * z, ell * z // 2
    # The list whose planted vector is 0 at each coordinate.
    owners = np.concatenate([rng.permutation(core) // z, rng.integers(ell, size=dim - core)])
    parities = np.bincount(owners[:marked], minlength=ell) % 2
    parities[rng.integers(ell)] ^= 1
    lists = []
    for number, parity in enumerate(parities):
        shares = np.arange(parity, z + 1, 2)
        ways = np.array([math.comb(marked, s) * math.comb(core - marked, z - s) for s in shares])
        drawn = rng.choice(shares, n, p=(ways / sum(ways.tolist())).astype(float))
        columns = np.concatenate(
            [
                ~_random_subsets(marked, drawn, rng),
                ~_random_subsets(core - marked, z - drawn, rng),
                rng.integers(ell, size=(dim - core, n), dtype=np.uint8) > 0,
            ]
        )
        if answer:
            columns[:, 0] = owners != number
        lists.append(columns)
    return _shuffled(lists, rng)


def _hitting_set(order: Order, rng: Generator) -> tuple[list[Vectors], Witness]:
    """Each list but the last has its own block, where its vectors avoid one of a few patterns.

    The last list holds the union of every combination of patterns, which blocks that combination,
    and decoys that block none. For a yes, one blocker becomes a decoy too.
    """
    _, n, ell, dim, answer, _ = order
    z = min(dim // (2 * ell - 2), _WIDEST_PATTERN)
    choices = math.comb(2 * z, z)
    used = min(integer_root(n, ell - 1), choices // 2)
    rows, blocks = np.arange(n), []
    decoys = np.flatnonzero((rows >= used ** (ell - 1)) | (answer & (rows == 0)))
    lists = [np.ones((dim, size), bool) for size in order.sizes]
    for number, columns in enumerate(lists[:-1]):
        size = columns.shape[1]
        ranks = rng.choice(choices, min(choices, used + len(decoys)), replace=False)
        patterns = _subsets(2 * z, np.full(len(ranks), z), ranks)
        columns[2 * z * number : 2 * z * (number + 1)] = ~patterns[:, rows[:size] % used]
        columns[:, used:] &= rng.random((dim, size - used), np.float32) >= _THINNING
        picks = rows // used**number % used
        picks[decoys] = rng.integers(0 if number else used, len(ranks), len(decoys))
        blocks.append(patterns[:, picks])
    core = 2 * z * (ell - 1)
    lists[-1][:core] = np.concatenate(blocks)
    # A spare coordinate is 0 throughout one list, so it decides nothing.
    for number, columns in enumerate(lists):
        columns[core:] = rng.integers(2, size=columns[core:].shape, dtype=bool)
        columns[core + number :: ell] = False
    shuffled, firsts = _shuffled(lists, rng)
    return shuffled, firsts[:-1]


def _random_subsets(size: int, members: NDArray[Any], rng: Generator) -> Vectors:
    return _subsets(size, members, rng.integers(_binomials(size, members)[members]))


def _subsets(size: int, members: NDArray[Any], ranks: NDArray[Any]) -> Vectors:
    """Column i marks the subset of ``members[i]`` among ``size`` whose number is ``ranks[i]``."""
    marks = np.empty((size, len(ranks)), bool)
    binomials = [_binomials(element, members) for element in range(size)]
    for first in range(0, len(ranks), _SUBSETS_IN_CACHE):
        some = slice(first, first + _SUBSETS_IN_CACHE)
        missing, rank = members[some].copy(), ranks[some].copy()
        for element in reversed(range(size)):
            without = binomials[element].take(missing)
            marks[element, some] = taken = rank >= without
            rank -= without * taken
            missing -= taken
    return marks


def _binomials(size: int, members: NDArray[Any]) -> NDArray[np.int64]:
    return np.array([math.comb(size, count) for count in range(members.max() + 1)], np.int64)


def _shuffled(lists: list[Vectors], rng: Generator) -> tuple[list[Vectors], Witness]:
    """Turn columns into rows, in a random order of both, and say where each first one went."""
    coordinates, firsts = rng.permutation(len(lists[0])), []
    for number, columns in enumerate(lists):
        rows = rng.permutation(columns.shape[1])
        lists[number] = np.ascontiguousarray(columns[coordinates].T).take(rows, axis=0)
        firsts.append(int(rows.argmin()))
    return lists, tuple(firsts)


def _triangle(order: Order, rng: Generator) -> tuple[list[Side], Witness]:
    """Between classes of vertices, the lightest triangle on each R-P pair weighs exactly 0.

    Potentials, which cancel around a triangle, disguise that. Each edge gets a positive slack,
    except on one triangle of weight 0, which stays so for a no and loses 1 for a yes.
    """
    n = order.n
    count = math.ceil(n ** (2 / 3))
    classes = [rng.permutation(n) % count for _ in range(3)]
    first, second = rng.integers(-_WEIGHT_RANGE, _WEIGHT_RANGE + 1, (2, count, count))
    third = -np.array([(row[:, None] + second).min(axis=0) for row in first]).T
    potentials = rng.integers(-_WEIGHT_RANGE, _WEIGHT_RANGE + 1, (3, n))
    p, r = rng.integers(n, size=2).tolist()
    detours = first[classes[0][p], classes[1]] + second[classes[1], classes[2][r]]
    corners = p, int(rng.choice(np.flatnonzero(detours == detours.min()))), r
    sides = []
    for here, table in enumerate([first, second, third]):
        there = (here + 1) % 3
        weights = rng.integers(1, _WEIGHT_RANGE + 1, (n, n))
        weights[corners[here], corners[there]] = -1 if order.answer and here == 2 else 0
        weights += table[np.ix_(classes[here], classes[there])]
        weights += potentials[here][:, None] - potentials[there]
        sides.append(np.column_stack([*np.indices((n, n)).reshape(2, -1), weights.ravel()]))
    return sides, corners


_PLANTERS: dict[str, Callable[[Order, Generator], tuple[list[NDArray[Any]], Witness]]] = {
    "ov": _orthogonal_vectors,
    "hs": _hitting_set,
    "triangle": _triangle,
}
