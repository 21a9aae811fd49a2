from itertools import product

import numpy as np
import pytest

import mmgraph
from mmgraph.instances.problems import Instance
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
        for part in mmgraph.generate_instance(problem, n=5000).parts:
            assert np.abs(part.mean(axis=0) - 0.5).max() < 0.05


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
