"""Files that invite a misreading, and the small files that go with a graph."""

import re
import warnings

import pytest

import mmgraph
from mmgraph import InputError, MMGraphWarning
from mmgraph.io.vertex_list import read_vertices
from tests.io.readers.kinds import CASES
from tests.io.shorthand import file, read, shown


@pytest.mark.parametrize("case", CASES)
def test_a_file_is_read_as_meant_or_the_doubt_is_said(case):
    name, text, options, edges, doubt = CASES[case]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert shown(read(text, name, **options)) == edges
    said = [str(warning.message) for warning in caught]
    assert any(re.search(doubt, message) for message in said) if doubt else not said, said


def test_counts_add_the_vertices_that_have_no_edge_and_must_fit():
    assert read("4 2 / 1 2 7 / 2 3 1").labels == ("1", "2", "3", "4")
    with pytest.warns(MMGraphWarning, match="1 have no edge"):
        assert read("4 / 0 1 / 1 2").labels == ("0", "1", "2", "3")
    with pytest.raises(InputError, match="counts 3 and 5, but has 2 rows"):
        read("3 5 / 1 2 7 / 2 3 1")
    with pytest.raises(InputError, match="vertex NAME"):
        read("7 / 10 20 / 20 30")


TOWNS = "Köln Bonn / Bonn Trier / Trier 7"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Köln / Bonn", "utf-16"),
        ("node / Köln / Bonn", "utf-8-sig"),
        (",0 / 0,Köln / 1,Bonn", "utf-8"),
        ('"","x" / "1","Köln" / "2","Bonn"', "utf-8"),
        ('"x" / "1" "Köln" / "2" "Bonn"', "utf-8"),
        ("Id;Degree / Köln;1 / Bonn;2 / ;", "utf-8"),
        ("vertex\teccentricity / Köln\t3 / Bonn\t2", "utf-8"),
        ("Köln, / Bonn,", "utf-8"),
    ],
)
def test_a_list_of_vertices_is_read_as_a_table_is(text, encoding):
    listed = file(text.replace(" / ", "\r\n").encode(encoding))
    assert read_vertices(listed, read(TOWNS), None) == ["Köln", "Bonn"]


def test_a_list_of_vertices_may_have_the_encoding_of_the_graph():
    graph = read("Омск Томск".encode("cp1251"), encoding="cp1251")
    for encoding in ("cp1251", "utf-8", "utf-16"):
        assert read_vertices(file("Омск".encode(encoding)), graph, None) == ["Омск"]


def test_a_slip_in_the_first_line_is_not_taken_for_a_header():
    for first, hint in (("köln", "Did you mean 'Köln'"), ("8", "no vertex '8'")):
        with pytest.raises(InputError, match=hint):
            read_vertices(file(f"{first} / Bonn"), read(TOWNS), None)
    with pytest.warns(MMGraphWarning, match="'Places' is not a vertex, so it is taken as a header"):
        assert read_vertices(file("Places / Bonn"), read(TOWNS), None) == ["Bonn"]


@pytest.mark.parametrize(
    "text",
    [
        ",mode,group / 0,bus,land / 1,tram,land",
        '"mode" "group" / "1" "bus" "land" / "2" "tram" "land"',
        '"","x" / "bus","land" / "tram","land"',
        "Group;Mode / land;bus / land;tram / ;",
        "sep=; / bus;land / tram;land",
        "Our groups /  / mode,group / bus,land / tram,land",
        "note,mode,group / slow,bus,land / ,tram,land",
        "1,bus,land / 2,tram,land",
    ],
)
def test_groups_are_read_as_a_table_is(text):
    graph = read("a b bus / b c tram", group_modes=file(text.replace(" / ", "\n").encode("utf-16")))
    assert graph.modes == ("land",)


def test_near_names_are_offered():
    text = "from,to,mode,length / a,b,bus,1 / b,c,ferry,2"
    with pytest.warns(MMGraphWarning, match="'Ferry', which is not a mode. Did you mean 'ferry'"):
        read(text, group_modes={"bus": "land", "Ferry": "sea", "rocket": "air"})
    for options, hint in [
        ({"modes": "BUS"}, "bus"),
        ({"columns": "weight=lenght"}, "length"),
        ({"columns": "u,v,wieght"}, "weight"),
        ({"format": "graphlm"}, "graphml"),
    ]:
        with pytest.raises(mmgraph.MMGraphError, match=f"Did you mean '{hint}'"):
            read(text, **options)
