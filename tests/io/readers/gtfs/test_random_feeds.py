"""The reader against a plain one, on feeds that are cut into blocks and batches at random."""

import random
import re
from collections import defaultdict
from itertools import permutations

import numpy as np
import pytest

import mmgraph
from mmgraph._core.text import timetables
from mmgraph.graph import internals
from mmgraph.io import archives
from mmgraph.io.readers.gtfs import calls, nearby, tables
from mmgraph.io.readers.gtfs import feed as assembly
from mmgraph.io.text import source
from mmgraph.io.text.labels import Labels
from tests.io.readers.gtfs.feeds import random_feed, spelled, zipped
from tests.io.readers.gtfs.plain import Network, seconds


@pytest.mark.filterwarnings("ignore:.*(no trip gives a time|is not listed)")
@pytest.mark.parametrize("mode_by", ["route", "type", "agency", "pattern"])
def test_a_random_feed_gives_the_plain_readers_network(mode_by, monkeypatch):
    compared = 0
    for seed in range(50):
        rng = random.Random(f"{mode_by} {seed}")
        block, batch = rng.choice([700, 2**20]), rng.choice([9, 2**15])
        monkeypatch.setattr(archives, "_READ_BYTES", 700)
        for module in (source, tables):
            monkeypatch.setattr(module, "BLOCK_BYTES", block)
        for module in (calls, assembly):
            monkeypatch.setattr(module, "BATCH_ROWS", batch)
        feed = random_feed(rng)
        options = {
            "mode_by": mode_by,
            "walk_radius": rng.choice([None, 300, 800]),
            "date": rng.choice([None, f"2024-03-0{rng.randint(1, 9)}"]),
        }
        expected, file = Network(feed, **options), zipped(spelled(feed, rng))
        if not expected.stations:
            with pytest.raises(mmgraph.MMGraphError, match=r"no trip|no rows"):
                mmgraph.read(file, **options)
            continue
        graph = mmgraph.read(file, labels="id", threads=rng.choice([1, 2, 3]), **options)
        inner, modes = internals(graph), defaultdict(dict)
        for u, v, mode, weight in graph.edges():
            modes[mode][u, v] = weight
        assert set(graph.labels) == expected.stations, seed
        assert inner.walk == ("walk",) * bool(expected.walks), seed
        assert graph.n_modes == len(set(graph.modes)) == max(len(modes), 1), seed
        assert modes.pop("walk", {}) == expected.walks, seed
        assert unnamed(modes) == unnamed(expected.modes), seed
        counts = inner.origins[0]["not_modelled"]
        assert counts == {name: expected.counts[name] for name in counts}, seed
        np.testing.assert_allclose(inner.coordinates, list(map(expected.position, graph.labels)))
        compared += bool(modes)
    assert compared > 25, "most feeds have rides"


def test_the_kernel_reads_times_as_a_pattern_does():
    rng = random.Random(0)
    texts = []
    for _ in range(20_000):
        text = list(f"{rng.choice([0, 7, 23, 48, 123, 1234]):0{rng.choice('12')}}:39:59")
        text[rng.randrange(len(text))] = rng.choice([*"0123456789:;/ é", "", "00"])
        texts.append("".join(text))
    labels, found = Labels.of(texts), np.empty(len(texts), np.int32)
    timetables.parse_times(labels.tokens, labels.heap, found)
    valid = re.compile(r"[0-9]{1,3}:[0-5][0-9]:[0-5][0-9]").fullmatch
    assert found.tolist() == [seconds(t) if valid(t) else timetables.NOT_A_TIME for t in texts]


def unnamed(modes):
    return sorted(sorted(edges.items()) for edges in modes.values())


@pytest.mark.parametrize("radius", [0, 3, 40, 5000, 10**6, 10**9])
@pytest.mark.parametrize("centre", [(11, 48), (180, -17), (0, 90)])
def test_the_grid_finds_every_near_pair(radius, centre, monkeypatch):
    monkeypatch.setattr(nearby, "_BATCH_PAIRS", 300)
    rng = np.random.default_rng(radius)
    places = centre + rng.normal(size=(60, 2)) * min(radius / 111_000, 50)
    places = np.column_stack([(places[:, 0] + 180) % 360 - 180, places[:, 1].clip(-90, 90)])
    places[7] = np.nan
    pairs = np.array(list(permutations(range(len(places)), 2)))
    near = nearby.metres_between(*places[pairs.T]) <= radius
    found = [np.column_stack(batch[:2]) for batch in nearby.near_pairs(places, radius)]
    assert sorted(np.concatenate(found).tolist()) == pairs[near].tolist() != []
