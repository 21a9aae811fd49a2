"""Which cells name the items: in tables, in word vectors and in frames."""

import numpy as np
import pandas as pd
import pytest

import mmgraph
from mmgraph import InputError, MMGraphWarning, RequestError

pytestmark = pytest.mark.filterwarnings("error::mmgraph.MMGraphWarning")

# The first lies beside the third, and the second beside the fourth.
POINTS = np.array([[0.5, 0.25], [9.5, 1.5], [1.5, 0.25], [8.5, 1.5]])
IDS = [700, 12, 45, 9000]


def pairs(embeddings, **options):
    return {frozenset(edge[:2]) for edge in mmgraph.knn(embeddings, neighbors=1, **options).edges()}


def right(labels):
    return {frozenset(labels[::2]), frozenset(labels[1::2])}


def lines(labels, points=POINTS, separator=" ", end="\n"):
    rows = zip(labels, points.tolist(), strict=True)
    return "".join(separator.join(map(str, [label, *point])) + end for label, point in rows)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="x.txt"):
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", ["item_id", "movieId", "Doc No", "NODE", "Unnamed: 0", "userid"])
@pytest.mark.parametrize("place", [0, 2])
def test_ids_are_known_by_name_in_any_column(saved, name, place):
    frame = pd.DataFrame(POINTS, columns=["a", "b"])
    frame.insert(place, name, IDS)
    both = [saved(frame.to_csv(index=False)), saved(frame[::-1].to_csv(index=False), "y.csv")]
    assert pairs(both) == right(list(map(str, IDS)))
    assert pairs([frame, frame.iloc[[1, 0, 2, 3]], both[1]]) == right(IDS)


def test_a_feature_with_such_a_name_stays_a_coordinate(saved):
    assert pairs(saved("key,tempo\n1,0.5\n9,0.5\n1,0.6\n9,0.7\n")) == right(range(4))


@pytest.mark.parametrize("cell", ["", "#DIV/0!", "about 2"])
def test_one_bad_coordinate_does_not_make_a_column_of_ids(saved, cell):
    with pytest.raises(InputError, match=r"x\.txt:1"):
        pairs(saved(f"{cell},0.5\n1.5,2\n3.25,4\n7.5,1\n"))


def test_unnamed_ids_are_taken_warned_of_or_chosen(saved):
    ids = list(map(str, IDS))
    assert pairs(saved(lines(IDS, POINTS.repeat(4, axis=1), ","))) == right(ids)
    assert pairs(saved(lines(IDS), "x.emb")) == right(ids)
    with pytest.warns(MMGraphWarning, match="first column .* --id-column 1"):
        as_coordinate = pairs(saved(lines(IDS)))
    assert as_coordinate == pairs(saved(lines(IDS)), id_column="none") != right(range(4))
    assert pairs(saved(lines(IDS)), id_column=1) == right(ids)


def test_the_option_chooses_among_columns_of_text(saved, run):
    rows = "kind,code,Name,x\nk,a,p,0\nk,b,q,9\nk,c,r,1\nm,d,s,8\n"
    with pytest.warns(MMGraphWarning, match="column 1 holds no coordinates"):
        assert pairs(saved(rows)) == right("abcd")
    assert pairs(saved(rows), id_column="Name") == right("pqrs")
    assert "Did you mean 'Name'?" in run("knn", saved(rows), "--id-column", "name").stderr
    with pytest.raises(InputError, match="'k' occurs twice"):
        pairs(saved(rows), id_column="kind")
    with pytest.raises(RequestError, match="from 1 to 4"):
        pairs(saved(rows), id_column=5)


@pytest.mark.parametrize(
    "words",
    [
        [",", '"', "#", ";"],
        ["the", '"the"', "1990", "total"],
        ["</s>", "a\u00a0b", ". . .", "%"],
        ["#", "id", "'", '""'],
    ],
)
@pytest.mark.parametrize(("counts", "end"), [("", "\n"), ("4 2\n", " \n"), ("4 2\r\n", "\r\n\r\n")])
def test_any_word_may_have_a_vector(saved, words, counts, end):
    assert pairs(saved(counts + lines(words, end=end))) == right(words)


def test_faults_in_word_vectors_are_named(saved):
    with pytest.warns(MMGraphWarning, match="promises 9 items, and 4 follow"):
        pairs(saved("9 2\n" + lines("abcd")))
    many = "61 2\n" + lines([f"w{i}" for i in range(60)], POINTS.repeat(15, axis=0))
    for last in ("z 0.5", "z 0.5 0.5 0.5", "z 0.5 x"):
        with pytest.raises(InputError, match=r"x\.txt:62"):
            pairs(saved(many + last))


@pytest.mark.parametrize(
    ("name", "last"), [("Total", POINTS.sum(axis=0)), ("Average", POINTS.mean(axis=0).round(2))]
)
@pytest.mark.parametrize(("header", "separator"), [("id,x,y\n", ","), ("", " ")])
def test_a_row_that_sums_up_is_no_item(saved, name, last, header, separator):
    text = header + lines([*"abcd", name], np.vstack([POINTS, last]), separator)
    with pytest.warns(MMGraphWarning, match=f"'{name}', sums up the others"):
        assert pairs(saved(text)) == right("abcd")


def test_a_total_that_does_not_add_up_is_kept_aloud(saved):
    with pytest.warns(MMGraphWarning, match="'Total', is read as an item"):
        assert pairs(saved("id,x\n" + "a,0\nb,9\nc,1\nTotal,8\n")) == right([*"abc", "Total"])


@pytest.mark.parametrize(
    "index", [list("abcd"), IDS, [3, 1, 0, 2], [(0, 1), (0, 2), (1, 1), (1, 2)]]
)
def test_frames_are_matched_by_their_index(index):
    frame = pd.DataFrame(POINTS, index=pd.Index(index))
    assert pairs([frame, frame.iloc[[1, 0, 2, 3]], POINTS]) == right(index)
    assert pairs(frame, id_column="none") == right(range(4))


@pytest.mark.parametrize(
    ("index", "cause"), [([0, 1, 0, 1], "repeats a label"), (list("wxyz"), "has no 'a'")]
)
def test_an_index_that_does_not_match_is_passed_over_aloud(index, cause):
    frames = [pd.DataFrame(POINTS, index=labels) for labels in (list("abcd"), index)]
    with pytest.warns(MMGraphWarning, match=cause):
        assert pairs(frames) == right("abcd")


def test_a_default_index_is_matched_aloud():
    frame = pd.DataFrame(POINTS)
    with pytest.warns(MMGraphWarning, match="only counts its rows"):
        assert pairs([frame, frame.iloc[[1, 0, 2, 3]]]) == right(range(4))


@pytest.mark.parametrize(
    ("library", "make"), [("pandas", "DataFrame"), ("polars", "DataFrame"), ("pyarrow", "table")]
)
def test_a_cell_may_hold_a_vector(library, make):
    frame = getattr(pytest.importorskip(library), make)(
        {"text": list("abcd"), "e": POINTS.tolist()}
    )
    assert pairs(frame) == right("abcd")
