"""The reading options, and several files as one graph."""

import json

import pytest

import mmgraph
from mmgraph import InputError, MMGraphWarning, RequestError
from mmgraph.graph import internals
from tests.io.shorthand import file, read, shown

LINES = "a b bus / b c air / c d tram"


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("a b 5", {"columns": "u,v,weight"}, "a-b=5"),
        ("a b 0.5", {"columns": "u v mode"}, "a-b:0.5"),
        ("x,,a,9,b,,more / x,1,b,,c", {"columns": "mode,_,u,_,v"}, "a-b:x / b-c:x"),
        ("a b 5 # why / b c 6", {"columns": "V,U", "directed": True}, "b>a / c>b"),
        ("a -> b", {"columns": "u,_,v"}, "a-b"),
        ("source,target,km / a,b,5", {"columns": "u,v,weight"}, "a-b=5"),
        ("p,q,Line No / a,b,7", {"columns": "u=p,v=Q,mode=line no"}, "a-b:7"),
        ("from,to,km / a,b,5", {"columns": "weight=km"}, "a-b=5"),
        ("# mmgraph: columns u v mode / a b 5", {"columns": "u,v,weight"}, "a-b=5"),
        ("a b {'km': 3, 'by': 'x'}", {"columns": "weight=km,mode=by"}, "a-b:x=3"),
        ("b a", {"directed": True}, "b>a"),
        ("# mmgraph: directed / b a", {"directed": False}, "a-b"),
        ("a b x 5 / b c x -1", {"unweighted": True}, "a-b:x / b-c:x"),
        ("source,target,weight / a,b,far", {"unweighted": True}, "a-b"),
        ("a,b,x; y; / b,c,y", {"mode_separator": ";"}, "a-b:x / a-b:y / b-c:y"),
        ("a b x,y 2 / b c y,x 3", {"mode_separator": ",", "modes": "y"}, "a-b:y=2 / b-c:y=3"),
        (LINES, {"modes": "tram, bus"}, "a-b:bus / c-d:tram"),
        ('a b "x,y" / b c x', {"modes": "x,y"}, "a-b:x,y"),
        (LINES, {"group_modes": {"bus": "t", "tram": "t"}, "modes": ["t"]}, "a-b:t / c-d:t"),
        ("a b x 2", {"min_distance": True}, "a>b:x=2 / b>a:x reversed=2"),
    ],
)
def test_an_option_does_what_it_says(text, options, edges):
    assert shown(read(text, **options)) == edges


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": "u,mode"}, "both u and v"),
        ({"columns": "u,v,v"}, "v twice"),
        ({"columns": "u,v,colour"}, "'colour'"),
        ({"columns": "u,v=b"}, "mixes positions and names"),
        ({"columns": ["u", "v"]}, "must be some text"),
        ({"columns": "u=p,v=q"}, "no header"),
        ({"columns": "u,v,mode,weight"}, "at least 4"),
        ({"modes": "boat"}, "Its modes are 'bus', 'air', 'tram'"),
        ({"modes": []}, "at least one mode"),
        ({"mode_separator": ""}, "must be some text"),
        ({"mode_separator": "bus"}, "names no mode"),
        ({"encoding": "zip"}, "not a text encoding"),
        ({"min_distance": True, "directed": False}, "Leave out --undirected"),
        ({"directed": "yes"}, "True, False or None"),
    ],
)
def test_a_bad_option_is_refused(options, cause):
    with pytest.raises((RequestError, InputError), match=cause):
        read(LINES, **options)


def test_a_missing_column_lists_the_header():
    with pytest.raises(InputError, match=r"no column named 'km'.*'from', 'to', 'miles'"):
        read("from,to,miles / a,b,3", columns="weight=km")


def test_modes_keeps_only_the_vertices_that_they_touch():
    graph = read(f"{LINES} / # mmgraph: source a / # mmgraph: source d", modes="tram")
    assert (graph.labels, graph.modes, internals(graph).sources.tolist()) == (
        ("c", "d"),
        ("tram",),
        [1],
    )


def test_groups_come_from_a_file():
    groups = file("mode,group / bus,on land / tram,on land")
    assert shown(read(LINES, group_modes=groups)) == "a-b:on land / b-c:air / c-d:on land"
    with pytest.raises(InputError, match="groups:2: the mode 'bus' is in the group 'x' already"):
        read(LINES, group_modes=file("bus x / bus y", "groups"))
    with pytest.warns(MMGraphWarning, match="none of the graph's modes"):
        read(LINES, group_modes=file("boat x"))


@pytest.mark.parametrize(
    ("files", "edges"),
    [
        ({"in/bus.txt": "a b", "air.csv.gz": "b,c,5"}, "a-b:bus=1 / b-c:air=5"),
        ({"bus": "a b 0.25", "all": "from to mode / b c bus"}, "a-b:bus=0.25 / b-c:bus=1"),
        ({"x/g.txt": "a b", "y/g.txt": "b c"}, "a-b:x/g.txt / b-c:y/g.txt"),
        ({"p": "# mmgraph: directed / a b", "q": "b c"}, "a>b:p / b>c:q / c>b:q"),
        ({"p.edges": "7 a b 2", "q.edges": "b c 3"}, "a-b:7=2 / b-c:q=3"),
    ],
)
def test_each_of_several_files_is_a_mode_unless_it_names_its_own(files, edges):
    assert shown(mmgraph.read([file(text, name) for name, text in files.items()])) == edges


def test_one_of_several_files_must_declare_its_mode_column():
    with pytest.raises(InputError, match=r"q:1: the weight 'bus'.*--columns"):
        mmgraph.read([file("a b", "p"), file("b c bus", "q")])


def test_the_command_line_passes_every_option_on(run, tmp_path):
    (tmp_path / "groups").write_text("é fast\n", "latin-1")
    done = run(
        *("info", "--json", "--format", "csv", "--columns", "mode,u,v,weight", "--unweighted"),
        *("--encoding", "latin-1", "--mode-separator", "+", "--group-modes", tmp_path / "groups"),
        *("--modes", "fast", "--min-distance", "-"),
        stdin="é+x,a,b,2\nx,b,c,3\n".encode("latin-1"),
    )
    sizes = {"vertices": 2, "edges": 2, "modes": 2, "directed": True}
    assert (done.stderr, json.loads(done.stdout).items() >= sizes.items()) == ("", True)
