from itertools import product
from math import log2, prod

import numpy as np
import pytest

import mmgraph
from mmgraph.instances import from_vectors, reductions
from mmgraph.instances.blueprint import Blueprint
from mmgraph.instances.catalog import CATALOG
from mmgraph.instances.planting import order_for
from mmgraph.instances.problems import Instance
from mmgraph.instances.reductions import Request
from mmgraph.instances.solvers import solved
from tests.instances.sources import solutions, triangles


@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize("ell", [2, 3, 4])
@pytest.mark.parametrize("problem", ["ov", "hs"])
def test_the_planted_answer_is_true(problem, ell, answer):
    tightest = 2 * ell - 2 * (problem == "hs")
    sizes = {2: [1, 2, 7, 30], 3: [1, 4, 9], 4: [1, 8 if problem == "hs" else 5]}[ell]
    for seed, (n, dim) in enumerate(product(sizes, [None, tightest, tightest + 3, 70])):
        instance = mmgraph.generate_instance(
            problem, n=n, answer=answer, ell=ell, dim=dim, seed=seed
        )
        assert [part.shape for part in instance.parts] == [
            (n, dim or len(instance.parts[0].T))
        ] * ell
        found = solutions(problem, instance.parts)
        assert instance.answer == answer == bool(found)
        assert instance.witness in (found or [None])


@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize("n", [1, 2, 3, 9])
def test_one_planted_triangle_is_the_lightest(n, answer):
    for seed in range(5):
        instance = mmgraph.generate_instance("triangle", n=n, answer=answer, seed=seed)
        (least, corners), *others = sorted(
            (weight, corners) for corners, weight in triangles([p.tolist() for p in instance.parts])
        )
        assert (least, instance.witness) == ((-1, corners) if answer else (0, None))
        assert len(others) == n**3 - 1
        assert all(weight > 0 for weight, _ in others)


@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize(
    ("problem", "options"),
    [
        ("ov", {"n": 12_000}),
        ("ov", {"n": 1500, "dim": 200}),
        ("ov", {"n": 300, "ell": 2, "dim": 64}),
        ("hs", {"n": 12_000}),
        ("hs", {"n": 700, "dim": 150}),
        ("hs", {"n": 400, "ell": 3}),
    ],
)
def test_the_solver_finds_what_was_planted(problem, options, answer, simd_path):
    planted = mmgraph.generate_instance(problem, answer=answer, **options)
    found = solved(Instance(problem=problem, parts=planted.parts), threads=2)
    assert found.answer == answer
    if answer:
        chosen = [part[[row]] for part, row in zip(planted.parts, found.witness, strict=False)]
        assert solutions(problem, [*chosen, *planted.parts[len(chosen) :]])


def test_degrees_do_not_give_the_solution_away():
    for problem in ("ov", "hs"):
        instance = mmgraph.generate_instance(problem, n=5000)
        for part in instance.parts:
            assert np.abs(part.mean(axis=0) - 0.5).max() < 0.05
        for part, row in zip(instance.parts, instance.witness, strict=False):
            degrees = part.sum(axis=1)
            assert (degrees == degrees[row]).mean() > 0.05


@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize(
    ("ell", "n", "middle"), [(2, 5, 0), (3, 1, 1), (3, 16, 4), (3, 24, 4), (4, 27, 3), (5, 16, 2)]
)
def test_lhs2radius_plants_short_middle_lists(ell, n, middle, answer):
    for seed, dim in enumerate([None, 2 * ell - 2, 4 * ell + 1]):
        hard = mmgraph.reduce("lhs2radius", n=n, ell=ell, answer=answer, dim=dim, seed=seed)
        assert [len(part) for part in hard.instance.parts] == [n, *[middle] * (ell - 2), n]
        found = solutions("hs", hard.instance.parts)
        assert bool(found) == answer
        assert hard.instance.witness in (found or [None])
        assert (mmgraph.radius(hard.graph).value == ell) == answer


def brute_force_and_edges(name, n, ell, dim):
    """Of a planted instance. The edges are counted and not made, so it may be large."""
    plan = Blueprint(name, False, 2**80, False)
    request = Request(**dict.fromkeys(Request._fields))._replace(n=n, ell=ell, dim=dim, seed=0)
    parts = reductions._planted(CATALOG[name], request, plan, 2**30).parts
    getattr(from_vectors, name.replace("-", "_"))(plan, *parts)
    return np.array([prod(map(len, parts)), plan.check()], np.float64)


@pytest.mark.parametrize(
    ("name", "ell", "n", "power"),
    [
        *((row.name, 2, 4096, 2) for row in mmgraph.reductions() if row.time == "m^2"),
        ("lov2stdiam", 3, 512, 1 + 1 / 2),
        ("lov2diam", 3, 512, 1 + 1 / 2),
        ("lov2diam", 4, 32, 1 + 1 / 3),
        ("lhs2radius", 3, 64**2, 1 + 1 / 4),
        ("lhs2radius", 4, 12**3, 1 + 1 / 7),
    ],
)
def test_planted_sizes_show_the_exponent_of_the_theorem(name, ell, n, power):
    small, large = (brute_force_and_edges(name, size, ell, 4 * ell) for size in (n, 4 * n))
    work, edges = np.log(large / small)
    # Terms of lower order still count at these sizes, and so does the gadgets' logarithm.
    assert work / edges - 1 == pytest.approx(power - 1, rel=0.2)


@pytest.mark.parametrize("ell", [2, 3, 4])
@pytest.mark.parametrize("problem", ["ov", "hs"])
def test_planted_vectors_have_logarithmic_length(problem, ell):
    for n in (2**10, 2**20, 2**30):
        assert log2(n) <= order_for(problem, n, True, ell, None).dim <= 2 * log2(n) + 6 * ell


@pytest.mark.parametrize("k", [1, 8, 27])
def test_planted_triangles_keep_k_times_the_cube_of_the_vertices(k):
    assert k * mmgraph.reduce("negtri2apsp", n=12, k=k).graph.n_vertices ** 3 == (4 * 12) ** 3


def test_the_seed_alone_decides_the_instance():
    one, two, other = (mmgraph.generate_instance("ov", n=50, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(one.parts, two.parts)
    assert not np.array_equal(one.parts, other.parts)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("sat", {"n": 5}, "Choose from ov, hs, triangle"),
        ("ov", {"n": 0}, "--n must be"),
        ("ov", {"n": 5, "dim": 3}, "--dim must be a whole number from 4"),
        ("hs", {"n": 5, "ell": 1}, "--ell must be"),
        ("ov", {"n": 10**9, "max_memory": "1G"}, "2,000,000,000 vectors"),
        ("triangle", {"n": 10**5, "max_memory": "1G"}, "30,000,000,000 edges"),
    ],
)
def test_bad_requests_are_refused(problem, options, message):
    with pytest.raises(mmgraph.MMGraphError, match=message):
        mmgraph.generate_instance(problem, **options)
