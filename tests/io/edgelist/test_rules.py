"""The rules of the edge list, each with a small file. Any warning that is not expected fails."""

import math

import pytest

from mmgraph import InputError, LimitError, MMGraphWarning
from mmgraph.table import Expectation
from tests.io.shorthand import read, shown

READ = {
    # Columns and separators
    "a b / b c": "a-b / b-c",
    "a b bus / b c air": "a-b:bus / b-c:air",
    "a b bus 2 / b c air 0.5": "a-b:bus=2 / b-c:air=0.5",
    "  a   b\t bus  / b c  air": "a-b:bus / b-c:air",
    "a\t\tb / long\tb": "a-b / b-long",
    "a , b , bus / b,c,air,,": "a-b:bus / b-c:air",
    "a;b;bus;1,5 / b;c;bus;2": "a-b:bus=1.5 / b-c:bus=2",
    "a b bus 1,5 / b c bus 2": "a-b:bus=1.5 / b-c:bus=2",
    "a|b|bus / b|c d|bus": "a-b:bus / b-c d:bus",
    "a | b / b | c d": "a-b / b-c d",
    "San Jose,El Paso / Las Vegas,Los Angeles": "El Paso-San Jose / Las Vegas-Los Angeles",
    "Lee, A\tDoe, J / Doe, J\tRoe; R": "Doe, J-Lee, A / Doe, J-Roe; R",
    "a,b,walk;bike / b,c,walk": "a-b:walk;bike / b-c:walk",
    "sep=; / a,1;b,2 / b,2;c,3": "a,1-b,2 / b,2-c,3",
    ",,a,b / ,,b,c": "a-b / b-c",
    "a,b /  / ,, /   / b,c": "a-b / b-c",
    # Labels are text
    '"a b" "say ""x""" / "#c" d': '#c-d / a b-say "x"',
    '"a,b",c / "two\nlines",c': "a,b-c / c-two\nlines",
    "O'Hare 5\"x / 'a' (b)": "'a'-(b) / 5\"x-O'Hare",
    "007 7 / 7 07": "007-7 / 07-7",
    "9007199254740993 9007199254740992": "9007199254740992-9007199254740993",
    "99999999 100000000 / 0 -1": "-1-0 / 100000000-99999999",
    "NA nan / nan None": "NA-nan / None-nan",
    "# note / % note /   # note / a#1 b%": "a#1-b%",
    # The third column
    "a b 0 / b c 1": "a-b:0 / b-c",
    "a b 2 / b c 1 / c d 3": "a-b:2 / b-c / c-d:3",
    "a b 7 / b c N7": "a-b:7 / b-c:N7",
    # Weights
    "a b m 1e3 / b c m +2 / c d m .5 / d e m 0": "a-b:m=1000 / b-c:m=2 / c-d:m=0.5 / d-e:m=0",
    'a,b,m,"1,250.5" / b,c,m,"2,000,000"': "a-b:m=1250.5 / b-c:m=2000000",
    "a;b;m;1.250,5 / b;c;m;2\xa0000 / c;d;m;1,500": "a-b:m=1250.5 / b-c:m=2000 / c-d:m=1.5",
    "a b m \u22122 / b c m \uff13\uff0e\uff15": "a-b:m=-2 / b-c:m=3.5",
    # Headers
    "source,target / a,b": "a-b",
    "TO\tFrom\tLength\tLayer / b\ta\t3\tx": "a-b:x=3",
    "FromNodeId ToNodeId / 1 2": "1-2",
    "u v mode / a b x": "a-b:x",
    "node1,node2,w / 1,2,3": "1-2=3",
    "from_stop,to_stop,mode / a,b,x": "a-b:x",
    "von;nach / a;b": "a-b",
    "head\trelation\ttail / a\tr\tb": "a-b:r",
    "Our network /  / source,target / a,b": "a-b",
    "source,target / a,b / source,target / b,c": "a-b / b-c",
    "# source target weight / a b 2": "a-b=2",
    "Source,Target,Type / a,b,Directed / b,c,Undirected": "a>b / b>c / c>b",
    ",source,target / 0,a,b / 1,b,c": "a-b / b-c",
    '"","V1","V2" / "1","a","b" / "2","b","c"': "a-b / b-c",
    '"from" "to" / "1" "a" "b" / "2" "b" "c"': "a-b / b-c",
    "u v / v w": "u-v / v-w",
    "n1 n2 / n3 n4": "n1-n2 / n3-n4",
    # Directives
    "# mmgraph: directed / b a": "b>a",
    "#MMGRAPH:Directed,, / b,a,x": "b>a:x",
    "b a / # mmgraph: directed / c b": "b>a / c>b",
    "# mmgraph: columns mode _ u v / x 9 a b": "a-b:x",
    "# mmgraph: columns u v weight / a b 0.5": "a-b=0.5",
    "# mmgraph: columns u v / source target": "source-target",
    "# mmgraph: mode 5 / a b 5": "a-b:5",
    "a b x / # mmgraph: columns u v weight / b c 2": "a-b:x=1 / b-c=2",
    "# mmgraph: directed / a b / # mmgraph: undirected / b c": "a>b / b>c / c>b",
    # What NetworkX writes
    "1 2 {} / 2 3 {'weight': np.float64(2.5)}": "1-2=1 / 2-3=2.5",
    "1,2,{'mode': \"it's\", 'weight': 2, 'at': (1, 2)}": "1-2:it's=2",
}


@pytest.mark.parametrize("text", READ)
def test_a_file_is_read_as_meant(text):
    assert shown(read(text)) == READ[text]
    assert shown(read(f"{text} / ".replace(" / ", "\r\n"))) == READ[text]


DOUBTED = [
    ("a b 5 / b c 7", "--columns u,v,weight", "a-b:5 / b-c:7"),
    ("a b 0.5 9 / b c 1.5 9", "numbers such as '0.5'", "a-b:0.5=9 / b-c:1.5=9"),
    ("source,target,km / a,b,3", "ignoring the column 'km'", "a-b"),
    ("source,target,line / a,b,3", "'line' is taken as the mode", "a-b:3"),
    ("user,item / 1,2 / 2,3", "taken as a header", "1-2 / 2-3"),
    ("My network / 1 2 / 2 3", "taken as a header", "1-2 / 2-3"),
    ("0,1,2 / a,b,x / b,c,x", "taken as a header", "a-b:x / b-c:x"),
    ("start end / end x", "taken as a header", "end-x"),
    ("user,friend / a,b / b,c", "no other row has 'user'", "a-b / b-c / friend-user"),
    ("source,target / a,b / From,To", "'From' and 'To' is read as an edge", "From-To / a-b"),
    ("x,y / source,target / a,b", "taken as a title", "a-b"),
    ("a b x;y / b c x;y", "--format csv", "a-b:x;y / b-c:x;y"),
    ("a #b / #b c", "1 line starting with #", "#b-a"),
    ("1,2 / #N/A,3", ":2: .* spreadsheet error #N/A", "1-2"),
    ("1,2 / 2,3 / 3,NA", "one is 'NA'", "1-2 / 2-3 / 3-NA"),
    ("1,2.0 / 2,3", "'2.0' and '2' are two vertices", "1-2.0 / 2-3"),
    ('1003,2 / 2,"1,003"', "are two vertices", "1,003-2 / 1003-2"),
    ("é b / b e\u0301", "are two vertices", "b-e\u0301 / b-é"),
    ("a,b / b\xa0,c", "are two vertices", "a-b / b\xa0-c"),
    ("a b bus / b c Bus", "'Bus' and 'bus' are two modes", "a-b:bus / b-c:Bus"),
    ("a;b;m;1.500", "read as a decimal point", "a-b:m=1.5"),
    ("a b {'km': 3}", "ignoring the edge attributes 'km'", "a-b"),
]


@pytest.mark.parametrize(("text", "doubt", "edges"), DOUBTED)
def test_a_guess_that_could_be_wrong_is_said(text, doubt, edges):
    with pytest.warns(MMGraphWarning, match=doubt):
        assert shown(read(text)) == edges


REFUSED = [
    ("a b 1 / b c 0.5", 2, "'0.5', which look like weights", "--columns u,v,weight"),
    ("a b -1 / b c 1", 1, "'-1', which look like weights", "--columns u,v,weight"),
    ("a b / b c / c", 3, "has 1 column", "# mmgraph: vertex NAME"),
    ("a b / b c / c d e", 3, "has 3 columns", "double quotes"),
    ("a b x 2 / b c x 2 / c d x", 3, "should have 4", "same columns"),
    ("a b c d e", 1, "rows have 5 columns", "--columns"),
    ("a,b,x / # note /  / b,,x", 4, "column 2 is empty", "Fill it in"),
    ("source,target,weight / a,b,", 2, "column 3 is empty", "--columns"),
    ('a b / "b c / c d', 2, "never closed", "double quotes"),
    ('"a\nb" c / "c"d e', 3, "text follows a closing quote", "double quotes"),
    ("a b m 1 / b c m nan", 2, "'nan' is not a finite number", "--columns"),
    ("source target weight / a b 2\xb2", 2, "not a finite number", "--unweighted"),
    ("a b m 1e400", 1, "out of range", "another unit"),
    ("a b m 1 / b c m 4611686018427387904", 2, "out of range", "another unit"),
    ('a,b,m,"1,500"', 1, "decimals or thousands", "decimal point"),
    ("a;b;m;1,5 / b;c;m;2.5", 1, "disagree on the decimal mark", "decimal point"),
    ("a;b;m;1,000,000 / b;c;m;2,000", 2, "disagree on the decimal mark", "decimal point"),
    ("from,to,cost,length / a,b,1,2", 1, "could be the weight", "--columns"),
    ("a -> b / b -> c", 1, "holds only '->'", "--columns u,_,v"),
    ("a b / b c # why", 2, "a remark follows", "--columns u,v"),
    ("'a b' c / c 'd e'", 1, "cut at a separator", "double quotes"),
    ("(0, 0) (1, 0) / (0, 0) (0, 1)", 1, "cut at a separator", "double quotes"),
    ("0 1 0 / 1 0 1 / 0 1 0", 1, "adjacency matrix", "one row for each edge"),
    (",a,b / a,0,1 / b,1,0", 1, "adjacency matrix", "from_scipy"),
    ("a b {} / b c {oops", 2, "not a dictionary", "--columns u,v"),
    ("a b {'mode': 1} / b c {}", 2, "no attribute 'mode'", "every edge a mode"),
    ("a b / # mmgraph: direkted", 2, "'direkted' is not known", "Use directed"),
    ("# mmgraph: vertex a b", 1, "takes one name", "double quotes"),
    ("# mmgraph: columns u mode", 1, "are not u, v", "Write it like"),
    ("# mmgraph: expect more", 1, "cannot be read", "Write it like"),
    ("a b / # mmgraph: source z", 2, "'z' is not a vertex", "declare it"),
    ("", None, "no edges and no vertices", "at least one row"),
    ("# note / source,target", None, "no edges and no vertices", "at least one row"),
]


@pytest.mark.parametrize(("text", "line", "cause", "remedy"), REFUSED)
def test_an_error_names_file_line_cause_and_remedy(text, line, cause, remedy, run, tmp_path):
    path = tmp_path / "g.txt"
    path.write_text(text.replace(" / ", "\n"), "utf-8")
    done = run("info", path)
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert done.stderr.startswith(f"mmgraph: error: {path}{f':{line}' if line else ''}: ")
    assert cause in done.stderr
    assert remedy in done.stderr


def test_a_bad_row_is_found_far_below_the_first_rows():
    rows = "".join(f"{i} {i + 1} m 1\n" for i in range(150_000))
    for bad, cause in (("1 2 m", "3 columns"), ("1 2 m x", "not a finite"), ('1 "2', "never")):
        with pytest.raises(InputError, match=cause) as caught:
            read(f"{rows}{bad}\n{rows}", threads=2)
        assert caught.value.line == 150_001


def test_directives_declare_what_rows_cannot():
    graph = read(
        '# mmgraph: vertex "all alone" / # mmgraph: mode idle / a b bus / # mmgraph: source b / '
        "# mmgraph: target a / # mmgraph: expect diameter = inf / # mmgraph: expect radius >= 7"
    )
    assert (graph.labels, graph.modes) == (("all alone", "a", "b"), ("idle", "bus"))
    assert (graph._sources.tolist(), graph._targets.tolist()) == ([2], [1])
    assert graph._expectations == (
        Expectation("diameter", "=", math.inf),
        Expectation("radius", ">=", 7),
    )


def test_a_loop_keeps_its_vertex_and_an_id_sizes_nothing():
    graph = read("99999999 99999999 / 1 2000000000", max_memory="1M")
    assert (graph.labels, graph.n_edges) == (("99999999", "1", "2000000000"), 1)


def test_whole_weights_stay_exact_and_their_sum_is_limited():
    assert next(read(f"a b m {2**61 + 1}").edges())[3] == 2**61 + 1
    with pytest.raises(LimitError, match="2\\^62"):
        read(f"a b m {2**61} / b c m {2**61}")


@pytest.mark.parametrize(
    ("name", "text", "edges"),
    [
        ("g.edges", "a b", "a-b"),
        ("g.edges", "a b 0.5", "a-b=0.5"),
        ("G.EDGES", "2 a b 5", "a-b:2=5"),
        ("g.edges", "a 2 b 2 5", "a-b:2=5"),
        ("g.edges", "source target mode weight / a b x 5", "a-b:x=5"),
        ("g.ncol", "a b 5", "a-b=5"),
        ("g.tsv", "Al Lee\tBo / Lee Ray\tCy", "Al Lee-Bo / Cy-Lee Ray"),
    ],
)
def test_the_name_of_a_file_settles_its_columns(name, text, edges):
    assert shown(read(text, name)) == edges


def test_a_format_settles_the_separator():
    assert shown(read("a b x;y / b c x;y", format="csv")) == "a b x-y / b c x-y"
