import io
import sys

import numpy as np
import pandas as pd
import pytest

import mmgraph
from mmgraph import InputError, LimitError, MissingExtraError, MMGraphWarning, RequestError
from mmgraph.io.embeddings import neighbours


def all_distances(points, metric):
    if metric == "euclidean":
        return np.sqrt(((points[:, None] - points) ** 2).sum(axis=2))
    lengths = np.sqrt((points**2).sum(axis=1))
    return 1 - points @ points.T / np.outer(lengths, lengths)


@pytest.mark.parametrize(
    ("metric", "dimension", "offset"),
    [("euclidean", 3, 0), ("euclidean", 40, 1e9), ("cosine", 3, 0), ("cosine", 40, 0)],
)
def test_each_item_is_joined_to_its_nearest(metric, dimension, offset, monkeypatch):
    monkeypatch.setattr(neighbours, "_TASK_WORK", 1)
    spaces = np.random.default_rng(1).normal(offset, 1, (2, 150, dimension))
    graph = mmgraph.knn(spaces, neighbors=4, metric=metric, weighted=True, directed=True)
    truth = {}
    for mode, points in enumerate(spaces):
        for u, row in enumerate(all_distances(points, metric)):
            truth |= {(u, v, mode): row[v] for v in np.argsort(row)[1:5]}
    assert {edge[:3]: edge[3] for edge in graph.edges()} == pytest.approx(truth)


@pytest.mark.parametrize("dimension", [2, 20])
def test_equal_points_get_their_neighbours_alike_on_any_threads(dimension, monkeypatch):
    monkeypatch.setattr(neighbours, "_TASK_WORK", 1)
    points = np.random.default_rng(2).integers(0, 2, (300, 2)).repeat(dimension // 2, axis=1)
    one, many = (
        list(mmgraph.knn(points, neighbors=3, directed=True, threads=t).edges()) for t in (1, 3)
    )
    assert one == many
    assert len(one) == 900
    assert all((points[u] == points[v]).all() for u, v, _, _ in one)


@pytest.mark.parametrize("dimension", [2, 16, 60])
@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_tight_clusters_far_apart_keep_their_neighbours(dimension, metric):
    rng = np.random.default_rng(dimension)
    spreads = 10.0 ** rng.integers(-10, -3, 5).repeat(30)[:, None]
    points = rng.normal(size=(5, dimension)).repeat(30, axis=0)
    points += spreads * rng.normal(size=points.shape)
    graph = mmgraph.knn(points, neighbors=3, metric=metric, directed=True)
    wide = points.astype(np.longdouble)
    wide /= np.sqrt((wide**2).sum(axis=1, keepdims=True)) if metric == "cosine" else 1
    truth = all_distances(wide, "euclidean")
    third = np.sort(truth, axis=1)[:, 3]
    assert graph.n_edges == 450
    # Scaling to length 1 rounds in doubles.
    assert all(truth[u, v] <= third[u] + 1e-15 for u, v, _, _ in graph.edges())


def test_a_fine_cluster_is_not_rounded_away_by_a_distant_centre():
    points = np.concatenate([[0, 1e-9, 3e-9, 7e-9], 1e12 + 2.0 ** np.arange(9)])[:, None]
    for wide in (points, points.repeat(20, axis=1)):
        edges = mmgraph.knn(wide, neighbors=1, directed=True).edges()
        assert [v for _, v, _, _ in sorted(edges)][:4] == [1, 0, 1, 2]


def test_the_pipeline_finds_the_pair_that_is_far_in_every_embedding(tmp_path, run):
    np.save(tmp_path / "a.npy", np.array([[0], [1], [3], [6], [10]], np.float32))
    np.savetxt(tmp_path / "b.csv", [[1, 0], [0, 0], [3, 0], [6, 0], [10, 0]], delimiter=",")
    made = run("knn", tmp_path / "a.npy", tmp_path / "b.csv", "--neighbors", 1)
    assert mmgraph.read(io.StringIO(made.stdout)).modes == ("a", "b")
    assert run("diameter", "--method", "all-sources", stdin=made.stdout).stdout == "3\n"


POINTS = [[0.5, 0], [9, 1.5], [1, 0], [8, 1.5]]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"header": False},
        {"index_label": "word", "sep": "\t"},
        {"sep": ";", "decimal": ",", "encoding": "utf-8-sig"},
        {"header": False, "sep": " ", "encoding": "utf-16"},
    ],
)
def test_tables_with_labels_are_matched_by_label(options, tmp_path):
    frame = pd.DataFrame(POINTS, index=["a b", "c", "#d", "e"])
    frame.to_csv(tmp_path / "x.csv", **options)
    frame.iloc[[2, 1, 3, 0]].to_csv(tmp_path / "y.csv", **options)
    graph = mmgraph.knn([tmp_path / "x.csv", tmp_path / "y.csv"], neighbors=1, weighted=True)
    assert set(graph.edges()) == {
        (*pair, mode, length)
        for pair, length in [(("a b", "#d"), 0.5), (("c", "e"), 1)]
        for mode in "xy"
    }


@pytest.mark.parametrize(
    "text",
    [
        "x,name,y\n0,a,1000\n0,b,1003\n0,c,-1\n",
        'Our items\n\nwhere,,\nid,x,y\na,0,"1,000.0"\nb,0,1003\nc,0,\u22121\n',
        "sep=;\nx;y;word\n0;1000,0;a\n0;1003;b\n0;-1;c\n",
    ],
)
def test_a_table_may_be_saved_in_other_ways(text, tmp_path):
    (tmp_path / "x.csv").write_text(text, "utf-8")
    graph = mmgraph.knn(tmp_path / "x.csv", neighbors=1, weighted=True)
    assert set(graph.edges()) == {("a", "b", "x", 3), ("a", "c", "x", 1001)}


def test_no_first_item_is_lost(tmp_path):
    (tmp_path / "x.csv").write_text('"two\nlines","1,000.5"\nb,999\n')
    graph = mmgraph.knn(tmp_path / "x.csv", neighbors=1, weighted=True)
    assert list(graph.edges()) == [("two\nlines", "b", "x", 1.5)]


def test_further_columns_of_text_are_ignored_aloud(tmp_path):
    (tmp_path / "x.csv").write_text("\u042f,0,new\nb,3,old\n", "cp1251")
    with pytest.warns(MMGraphWarning, match="column 3 holds no coordinates"):
        graph = mmgraph.knn(tmp_path / "x.csv", neighbors=1, weighted=True, encoding="cp1251")
    assert list(graph.edges()) == [("\u042f", "b", "x", 3)]


def test_a_numeric_header_or_index_is_not_taken_in_silence(tmp_path):
    pd.DataFrame(POINTS).to_csv(tmp_path / "x.csv", index=False)
    with pytest.warns(MMGraphWarning, match="taken as a header"):
        assert mmgraph.knn(tmp_path / "x.csv", neighbors=1).n_vertices == 4
    pd.DataFrame(POINTS).to_csv(tmp_path / "x.csv", header=False)
    with pytest.warns(MMGraphWarning, match="counts up"):
        mmgraph.knn(tmp_path / "x.csv", neighbors=1)


@pytest.mark.parametrize(
    ("embeddings", "options", "error", "cause"),
    [
        ([], {}, RequestError, "no embedding"),
        ([POINTS], {"neighbors": 4}, RequestError, "from 1 to 3"),
        ([POINTS], {"metric": "taxi"}, RequestError, "no metric"),
        ([POINTS], {"max_memory": 100}, LimitError, "memory"),
        ([POINTS], {"labels": ["a"] * 4}, InputError, "distinct"),
        ([POINTS, POINTS[1:]], {}, InputError, "0 has 4, 1 has 3"),
        ([[1, 2, 3]], {}, InputError, "shape"),
        ([[[1], [2, 3]]], {}, InputError, "not a matrix"),
        ([[[1], [np.nan]]], {}, InputError, "row 1"),
        ([np.ma.masked_equal([[1], [2]], 2)], {}, InputError, "masked"),
        ([[[1], [1e200]]], {}, InputError, "row 1"),
        ([[[1], [0]]], {"metric": "cosine"}, InputError, "item 1 is the zero vector"),
    ],
)
def test_bad_embeddings_are_refused(embeddings, options, error, cause):
    with pytest.raises(error, match=cause):
        mmgraph.knn(embeddings, **{"neighbors": 1} | options)


def test_bad_files_are_refused(tmp_path, run):
    np.save(tmp_path / "objects.npy", np.array([[{}], [{}]]))
    np.save(tmp_path / "cut.npy", np.ones((50, 50)))
    (tmp_path / "cut.npy").write_bytes((tmp_path / "cut.npy").read_bytes()[:500])
    (tmp_path / "ragged.csv").write_text("1,2\n3\n")
    (tmp_path / "text.csv").write_text("1,2\n3,x\n")
    (tmp_path / "empty.csv").write_text("")
    for path in [*tmp_path.iterdir(), tmp_path / "absent.npy"]:
        result = run("knn", path, "--neighbors", 1)
        assert (result.exit_code, path.name in result.stderr) == (2, True)


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn.neighbors", None)
    with pytest.raises(MissingExtraError, match="knn"):
        mmgraph.knn([POINTS], neighbors=1)
