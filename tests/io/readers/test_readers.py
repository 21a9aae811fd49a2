import gzip
import io

import pytest
import zstandard

import mmgraph
from mmgraph import InputError, LimitError, MMGraphWarning, RequestError
from mmgraph.graph import internals
from mmgraph.io.formats import FORMATS
from mmgraph.io.text import source
from tests.io.readers.samples import SAMPLES, described

NEED_A_NAME = ("gaps.graph", "loads.graph", "bare.mpx", "plain.edges", "kinases.sif", "tabbed.sif")
SAVED_AS = {
    "clean": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "zstd": lambda text: zstandard.compress(text.encode()),
    "blank lines at the end": lambda text: (text + "\n \n").encode(),
    "no final line end": lambda text: text.removesuffix("\n").encode(),
    "spaces at the ends": lambda text: text.replace("\n", " \n").encode(),
}


@pytest.fixture
def read(tmp_path):
    def read_text(name, text, **options):
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return mmgraph.read(tmp_path / name, **options)

    return read_text


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_is_read_however_it_was_saved(name, read):
    sample = SAMPLES[name]
    for way, save in SAVED_AS.items():
        graph = read(name, save(sample.text))
        assert described(graph) == sample.description, way
        assert internals(graph).origins[0]["format"] == sample.format


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_is_read_from_a_stream_in_tiny_blocks(name, monkeypatch):
    sample = SAMPLES[name]
    found = mmgraph.read(
        io.StringIO(sample.text), format=sample.format if name in NEED_A_NAME else None
    )
    assert described(found) == sample.description
    monkeypatch.setattr(
        source.Source,
        "blocks",
        lambda self, whole=source.Source.blocks: _line_by_line(self, whole),
    )
    found = mmgraph.read(io.StringIO(sample.text), format=sample.format)
    assert described(found) == sample.description


def _line_by_line(self, whole):
    for text, line in whole(self):
        first = text.splitlines(keepends=True)[0]
        self.unread([source.Block(text[len(first) :], line + 1)])
        yield source.Block(first, line)


BANNER = "%%MatrixMarket matrix coordinate real general\n"


def graphml(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="directed">\n{body}</graph></graphml>'


def gexf(edges):
    return f'<gexf><graph><nodes><node id="a"/></nodes><edges>\n{edges}</edges></graph></gexf>'


def weighted_files(weight):
    return {
        "a.gr": f"p sp 2 1\na 1 2 {weight}\n",
        "a.mtx": f"{BANNER}2 2 1\n1 2 {weight}\n",
        "a.graph": f"2 1 1\n2 {weight}\n1 {weight}\n",
        "out.a": f"% sym posweighted\n1 2 {weight}\n",
        "a.net": f"*Vertices 2\n*Edges\n1 2 {weight}\n",
        "b.net": f"*Vertices 2\n*Matrix\n0 {weight}\n0 0\n",
        "c.net": f"*Intra\n1 1 2 {weight}\n",
        "a.mpx": f"#EDGE ATTRIBUTES\nweight,NUMERIC\n#EDGES\na,b,x,{weight}\n",
        "a.tntp": f"<NUMBER OF NODES> 2\n1 2 9 {weight} ;\n",
        "a.dl": f"DL N=2\nDATA:\n0 {weight}\n0 0\n",
        "a.gdf": f"edgedef>node1,node2,weight\na,b,{weight}\n",
        "a.gexf": gexf(f'<edge source="a" target="a" weight="{weight}"/>'),
        "a.edges": f"1 1 2 {weight}\n",
        "a.gml": f"graph [ node [ id 1 ] edge [ source 1 target 1 weight {weight} ] ]",
        "a.graphml": graphml(
            f'<node id="a"/><edge source="a" target="a"><data key="weight">{weight}</data></edge>'
        ),
    }


@pytest.mark.parametrize("weight", ["nan", "inf", "-INF", "1e999", "9" * 25])
def test_weights_that_are_no_lengths_are_refused_with_their_line(weight, read):
    for name, text in weighted_files(weight).items():
        with pytest.raises(InputError, match="weight") as caught:
            read(name, text)
        assert weight in text.splitlines()[caught.value.line - 1]
        if name != "a.edges":
            assert not read(name, text, unweighted=True).weighted


@pytest.mark.parametrize("n", [2 * 10**9, 10**20])
def test_a_huge_header_is_refused_before_anything_is_allocated(n, read):
    for name, text in {
        "a.gr": f"p sp {n} 1\na 1 2 1\n",
        "b.gr": f"p sp 2 {n}\na 1 2 1\n",
        "a.mtx": f"{BANNER}{n} {n} 1\n1 2 1\n",
        "a.graph": f"{n} 1\n2\n1\n",
        "out.a": f"% sym unweighted\n% 1 {n} {n}\n1 2\n",
        "a.net": f"*Vertices {n}\n*Edges\n1 2\n",
        "a.tntp": f"<NUMBER OF NODES> {n}\n1 2 1 1\n",
        "b.tntp": f"<NUMBER OF LINKS> {n}\n1 2 1 1\n",
        "a.dl": f"DL N={n} FORMAT=EL1 DATA: 1 2\n",
        "a.txt": f"{n}\n1 2\n",
        "b.net": f"*Vertices {n}\n*Intra\n1 1 2\n",
    }.items():
        with pytest.raises(LimitError, match="limit"):
            read(name, text, max_memory="4G")


def test_deep_nesting_and_entities_are_refused(read):
    with pytest.raises(LimitError, match="100 levels"):
        read("a.gml", "graph [ " + "a [ " * 100_000)
    with pytest.raises(LimitError, match="100 levels"):
        read("a.graphml", "<graphml>" + "<a>" * 100_000)
    with pytest.raises(LimitError, match="100 levels"):
        read("a.gexf", "<gexf>" + "<a>" * 100_000)
    for depth in (200, 100_000):
        with pytest.raises(LimitError, match="100 levels"):
            read("a.json", '{"links": [{"source": ' + "[" * depth + "]" * depth + "}]}")
    laughs = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    for entities in (f'<!ENTITY e0 "ha">{laughs}', '<!ENTITY e12 SYSTEM "absent.txt">'):
        with pytest.raises(InputError, match="entities are never expanded"):
            read("a.graphml", f"<!DOCTYPE graphml [{entities}]>" + graphml('<node id="&e12;"/>'))


def test_the_memory_limit_holds_while_attributes_are_gathered(read):
    nodes = "".join(f'<node id="{i}"/>\n' for i in range(5000))
    with pytest.raises(LimitError, match="memory"):
        read("a.graphml", graphml(nodes), max_memory="1M")
    for name, text in {
        "a.gexf": gexf('<edge source="a" target="a"/>' * 5000),
        "a.gdf": "edgedef>node1,node2\n" + "a,b\n" * 5000,
        "a.json": f"[{'[1, 2], ' * 20_000}[1, 2]]",
        "a.sif": "a p b\n" * 100_000,
        "a.nt": "<x:a> <x:p> <x:b> .\n" * 50_000,
    }.items():
        with pytest.raises(LimitError, match="memory"):
            read(name, text, max_memory="1M")


REFUSED = [
    ("a.gr", "p sp 3 2\na 1 2 1\n", 1, "promises 2 edges, but the file holds 1"),
    ("a.gr", "p sp 3 2\na 1 2 1\na 2 3", 3, "3 columns"),
    ("a.gr", "p sp 3 1\na 0 2 1\n", 2, "from 1 to 3"),
    ("a.gr", "p sp 3 1\nx 1 2 1\n", 2, "starts with 'x'"),
    ("a.gr", "a 1 2 1\n", 1, "not the header"),
    ("a.txt", "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", 1, "not the header"),
    ("a.gr", "c only\n", None, "ends before its header"),
    ("a.mtx", BANNER + "3 3 2\n1 2 1\n", 2, "promises 2 entries"),
    ("a.mtx", BANNER + "2 3 1\n1 2 1\n", 2, "2 rows and 3 columns"),
    ("a.mtx", BANNER + "2 2 1\n1 3 1\n", 3, "from 1 to 2"),
    ("a.mtx", BANNER.replace("real", "complex") + "2 2 1\n1 2 1 1\n", 1, "complex"),
    ("a.mtx", BANNER.replace("coordinate", "array") + "2 2\n0\n1\n1\n0\n", 1, "dense array"),
    ("a.mtx", "2 2 1\n1 2 1\n", 1, "not a Matrix Market banner"),
    ("a.graph", "4 1\n2\n1\n", 1, "promises 4 lines"),
    ("a.graph", "3 2\n2\n1\n\n", 1, "promises 2 edges"),
    ("a.graph", "2 1\n2\n1\n1\n", 4, "more lines follow"),
    ("a.graph", "3 1\n2\n3\n\n", None, "only one lists the edge 1 2"),
    ("a.graph", "2 1 1\n2 4\n1\n", 3, "too few numbers"),
    ("a.graph", "2 1\n% note\n2\n3\n", 4, "from 1 to 2"),
    ("a.graph", "2 1 2\n2\n1\n", 1, "format code"),
    ("a.graph", "a b\nb c\n", 1, "--format edgelist"),
    ("out.a", "% sym unweighted\n% 2 3 3\n1 2\n", 2, "promises 2 edges"),
    ("out.a", "% sym dynamic\n1 2 +1\n1 2 -1\n", 1, "events"),
    ("a.txt", "# Nodes: 3 Edges: 2\n1 2\n", 1, "promises 2 edges"),
    ("a.net", '*Vertices 3\n1 "a"\n', 1, "promises 3 vertices"),
    ("a.net", "*Vertices 3\n*Edges 2\n1 2\n", 2, "promises 2 edges"),
    ("a.net", "*Vertices 3\n*Edges\n1 4\n", 3, "from 1 to 3"),
    ("a.net", "*Vertices 3\n*Edgeslist\n1 2\n\n2 3 x\n", 5, "from 1 to 3"),
    ("a.net", "*Vertices 2\n1 a\n1 b\n*Edges\n", 3, "twice"),
    ("a.net", "*Vertices 2\n*Matrix\n0 1\n", 2, "2 x 2 numbers, but holds 2"),
    ("a.net", "*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", 4, "second network"),
    ("a.net", "*Vertices 2\n*States\n1 2\n", 2, "not known"),
    ("a.net", "1 2\n*Edges\n2 3\n", 1, "before any heading"),
    ("a.mpx", "#EDGES\na,b\n", 2, "2 columns"),
    ("a.mpx", "#EDGES\na,x,b,x\n", 2, "#TYPE"),
    ("a.mpx", "# a remark\na,b,x\n", 1, "not a section"),
    ("a.mpx", "#EDGE ATTRIBUTES\nweight,NUMERIC\n#EDGES\na,b,x\n", 4, "lacks the weight"),
    ("a.graphml", graphml('<node id="a"/>\n')[:-12], 3, "truncated"),
    ("a.graphml", graphml('<node id="a"/>\n<edge source="a" target="b"/>'), 3, "id of no node"),
    ("a.graphml", graphml('<node id="a"/>\n<node id="a"/>'), 3, "two nodes"),
    ("a.graphml", graphml("<hyperedge/>"), 2, "hyperedge"),
    ("a.graphml", graphml('<edge source="a"/>'), 2, "no target"),
    ("a.graphml", graphml("</graph><graph>"), 2, "second graph"),
    ("a.xml", '<?xml version="1.0"?>\n<xgmml/>', 2, "not GraphML"),
    ("a.gml", "graph [\nnode [ id 1 ]\n", 2, "ends in the middle"),
    ("a.gml", 'graph [\nnode [ id 1 label "a ] ]\n', 2, "never closed"),
    ("a.gml", "graph [ node [ id 1 ]\nedge [ source 1 ] ]", 2, "no target"),
    (
        "a.gml",
        "graph [ node [ id 1 ] edge [ source 1 target 1 mode 1 ]\nedge [ source 1 target 1 ] ]",
        *(2, "has no attribute 'mode'"),
    ),
    ("a.txt", "x/a.edges;One;x/a_layout.txt\n", 1, "muxViz configuration"),
    ("a.txt", "nodeID nodeLabel\n1 a\n", 1, "list of nodes"),
    ("a.txt", "nodeID nodeX nodeY\n1 5 6\n2 7 8\n", 1, "not of edges"),
    ("a.csv", "name,lat,lon\nams,52.3,4.9\nfra,50.1,8.7\n", 1, "not of edges"),
    ("a.csv", "city,lat,lon\nams,52.3,4.9\nfra,50.1,8.7\n", 1, "not of edges"),
    ("a.csv", "stop_id,stop_name,stop_lat,stop_lon\n1,ams,52.3,4.9\n", 1, "not of edges"),
    ("a.sif", "a pp b\nb pp\n", 2, "no target"),
    ("a.sif", "PARTICIPANT_A INTERACTION_TYPE PARTICIPANT_B PMID\na p b 7\n", 1, "v=PARTICIPANT_B"),
    ("a.json", '{"u": 1, "v": 2}\n{"u": 2, "v": 3}\n', 2, "JSON Lines"),
    ("a.sif", "a,pp,b\n", None, "separate cells in SIF"),
    ("a.nt", "<x:a> <x:p> <x:b> .\n<x:a> <x:p> <x:c", 2, "not a triple"),
    ("a.nt", "<x:a> <x:p> <x:b> <x:graph> .\n", 1, "N-Quads"),
    ("a.ttl", "@prefix x: <x:> .\n", None, "does not read .ttl"),
    ("a.gexf", gexf('<edge source="a" target="b"/>'), 2, "id of no node"),
    ("a.gexf", gexf('<edge source="a"/>'), 2, "no target"),
    ("a.gexf", gexf("")[:-3], 2, "truncated"),
    ("a.json", '{"links": [\n{"source": 1', 2, "broken or truncated"),
    ("a.json", '{"nodes": [], "adjacency": []}', None, "its keys are 'nodes', 'adjacency'"),
    ("a.json", '{"nodes": [{}], "links": [{"source": 0, "target": 1}]}', None, "id of no node"),
    (
        "a.json",
        '{"links": [{"source": 0, "target": 1}, {"source": 0}]}',
        None,
        "link 1 .* no 'target'",
    ),
    ("a.json", '{"links": [{"p": 0, "q": 1}]}', None, "are the ends"),
    ("a.tntp", "<NUMBER OF LINKS> 2\n1 2 9 1 ;\n", 1, "promises 2 links"),
    ("a.tntp", "<NUMBER OF ZONES> 2\nOrigin 1\n2 : 5.0;\n", None, "not the network"),
    ("a.gdf", "nodedef>name\na,b\n", 2, "has 2 cells"),
    ("a.gdf", "a,b\n", 1, "comes before"),
    ("a.dl", "DL N=2\nDATA:\n0 1\n0\n", None, "data ends before"),
    ("a.dl", "DL N=2\nDATA:\n0 1\n0 0\n1\n", 5, "goes on after"),
    ("a.dl", "DL N=2 FORMAT=EDGELIST1\nDATA:\n1 3\n", 3, "not one of the 2"),
    ("a.dl", "DL N=2 NM=2 FORMAT=EDGELIST1\nDATA:\n1 2\n", 3, "promises 2 lists"),
    ("a.dl", "DL N=2 FORMAT=BLOCKMATRIX\nDATA:\n", None, "is not read"),
    ("a.dl", "DL N=2\n", None, "no `DATA:`"),
    ("a.dot", "digraph G {\na -> b\n}\n", None, "DOT"),
]


@pytest.mark.parametrize(("name", "text", "line", "cause"), REFUSED, ids=[r[3] for r in REFUSED])
def test_a_bad_file_is_refused_for_its_true_cause(name, text, line, cause, read):
    with pytest.raises(InputError, match=cause) as caught:
        read(name, text)
    assert caught.value.file.endswith(name)
    assert caught.value.line == line


LOOP = '<node id="a"/><edge source="a" target="a">{}</edge>'
DOUBTED = [
    ("a.gr", "p sp 3 1\na 1 2 1\na 2 3 1\n", "All of them are read", 3, 1),
    ("a.txt", "# Nodes: 3 Edges: 1\n1 2\n", "only 2 have an edge", 2, 1),
    ("out.a", "% sym signed\n1 2 -1\n", "holds signs", 2, 1),
    ("a.net", "*Intra\n1 1 2\n*Inter\n1 3 2 0.4\n", "1 link between layers", 3, 1),
    ("a.net", "*Multilayer\n1 1 1 2\n1 3 2 4\n2 1 2 2\n", "1 link between layers", 4, 2),
    ("a.mpx", "#TYPE\nmultilayer\n#EDGES\na,x,b,x\na,x,c,y\n", "between layers", 3, 2),
    ("a.tntp", "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n1 2 9 1\n", ":2: .* not applied", 3, 1),
    ("a.tntp", "<NUMBER OF NODES> 2\n~ from to length in km\n1 2 9 1\n", "does not fit", 2, 1),
    ("a.gexf", gexf('<edge source="a" target="a" start="1" end="2"/>'), "have times", 1, 1),
    ("a.paj", "*Network\n*Vertices 2\n*Edges\n*Network\n*Vertices 3\n*Edges\n", "differ", 3, 2),
    ("a.edges", "a 1 b 1 1\na 1 c 2 1\n", "1 link between layers", 3, 2),
    ("a.edges", "a 1 b 1\na 2 b 2\n", "--format muxviz", 3, 1),
    ("a.net", '*Vertices 3\n1 "x"\n2 "x"\n3 "x (1)"\n*Edges\n1 2\n', "share a name", 3, 1),
    ("a.net", '*Vertices 2\n*Edges :1 "x"\n1 2\n*Edges :2 "x"\n1 2\n', "share a name", 2, 2),
    ("a.gml", 'graph [ node [ id 1 label "2" ] node [ id 2 ] ]', "share a name", 2, 1),
    ("a.graphml", graphml(LOOP.format('<data key="value">2</data>')), "weight=value", 1, 1),
    ("a.graphml", graphml(LOOP.format('<data key="line">2</data>')), "mode=line", 1, 1),
    ("a.graphml", '<graphml><graph><node id="a"/></graph></graphml>', "edgedefault", 1, 1),
]


@pytest.mark.parametrize(("name", "text", "doubt", "n", "k"), DOUBTED)
def test_what_is_left_out_or_assumed_is_said(name, text, doubt, n, k, read):
    with pytest.warns(MMGraphWarning, match=doubt):
        graph = read(name, text)
    assert (len(set(graph.labels)), len(set(graph.modes))) == (n, k)


@pytest.mark.parametrize(
    "text",
    [
        "p sp\nsp c\n",
        "c p\np sp\n",
        "graph node\nnode edge\n",
        "<a> <b>\n<b> <c>\n",
        "*edges b\nb c\n",
        "#EDGES\na b\nb c\n",
        "dl n\nn m\n",
        "{a} {b}\n{b} {c}\n",
        "a.txt;b.txt;imports\nb.txt;c.txt;imports\n",
        "% symbols\na b\nb c\n",
    ],
)
def test_edge_lists_that_resemble_a_format_stay_edge_lists(text, read):
    assert read("a.txt", text).n_edges == 2


def test_a_name_does_not_outweigh_the_content(read):
    assert read("a.net", "a b\nb c\n").n_edges == 2
    assert read("a.graph", SAMPLES["road.gr"].text).directed
    assert read("a.graph", "a b\nb c\n", format="edgelist").n_edges == 2


def test_the_extended_list_counts_a_vertex_once(read):
    graph = read("a.txt", "a 1 b 1\na 2 b 2\n", format="muxviz")
    assert (graph.n_vertices, graph.n_modes, graph.n_edges) == (2, 2, 2)
    assert mmgraph.diameter(graph, method="all-sources").value == 1


@pytest.mark.parametrize("name", ["pattern.mtx", "gaps.graph"])
def test_a_symmetric_file_has_both_arcs_when_read_as_directed(name, read):
    text = SAMPLES[name].text
    assert read(name, text, directed=True).n_edges == 2 * read(name, text).n_edges


def test_columns_name_attributes_or_are_refused(read):
    text = 'graph [ node [ id 1 c "a" ] node [ id 2 c "b" ] edge [ source 1 target 2 m "x" km 3 ] ]'
    graph = read("a.gml", text, columns="u=c,mode=m,weight=KM")
    assert list(graph.edges()) == [("a", "b", "x", 3)]
    with pytest.raises(InputError, match="edge attributes are: 'km', 'm'"):
        read("a.gml", text, columns="weight=miles")
    counted = read("out.a", "% sym positive\n1 2 3\n", columns="u,v,weight")
    assert list(counted.edges()) == [("1", "2", "1", 3)]
    for name in ("trains.gml", "road.gr", "office.mpx", "mixed.net", "out.times"):
        with pytest.raises(RequestError, match="--columns"):
            read(name, SAMPLES[name].text, columns="u,v,mode")


def test_columns_pick_a_column_of_a_road_network(read):
    text = SAMPLES["town_net.tntp"].text
    for columns in ("weight=free flow time", "u,v,_,weight"):
        assert [edge[3] for edge in read("a.tntp", text, columns=columns).edges()] == [9, 9]
    assert read("flow.tntp", "From To Cost\n1 2 3\n").weighted


def test_a_configuration_lists_the_layers(tmp_path, read):
    (tmp_path / "bus.txt").write_text("1 2 5\n")
    (tmp_path / "rail.edges").write_text("2 3\n")
    (tmp_path / "both.edges").write_text("1 1 2 1 5\n2 2 3 2 1\n")
    (tmp_path / "layers.txt").write_text("layerID layerLabel\n1 slow bus\n2 rail\n")
    (tmp_path / "at.txt").write_text("nodeID nodeLabel nodeX\n1 a 0\n2 b 0\n3 c 1\n4 d 2\n")
    (tmp_path / "at_layout.txt").write_text((tmp_path / "at.txt").read_text())
    edges = {("a", "b", "slow bus", 5), ("b", "c", "rail", 1)}
    for text in (
        "data/town/bus.txt;slow bus;data/town/at.txt\nC:\\town\\rail.edges;rail;at.txt\n",
        "both.edges;layers.txt;at.txt\n",
        'sep=;\n"bus.txt" ; "slow bus" ; "at.txt";\n;;\nrail.edges;rail;at.txt;\n',
        "bus.txt,slow bus,at_layout.txt\nrail.edges,rail,at_layout.txt\n",
    ):
        assert described(read("c.txt", text)) == (False, list("abcd"), ["rail", "slow bus"], edges)
    (tmp_path / "inner").mkdir()
    with pytest.raises(InputError, match="not in its folder"):
        read("inner/c.txt", "../bus.txt;bus;../at.txt\n")


def test_files_of_different_formats_are_modes_of_one_graph(tmp_path):
    for name in ("pace.gr", "general.mtx"):
        (tmp_path / name).write_text(SAMPLES[name].text)
    graph = mmgraph.read([tmp_path / "pace.gr", tmp_path / "general.mtx"])
    assert set(graph.edges()) == {
        *[("1", "3", "pace", 1), ("3", "1", "pace", 1)],
        *[("1", "2", "general", 0.25), ("2", "1", "general", 0)],
    }


def test_an_unknown_format_lists_the_known_ones(read):
    with pytest.raises(RequestError) as caught:
        read("a.txt", "a b\n", format="sheet")
    assert all(row.name in str(caught.value) for row in FORMATS)


@pytest.mark.parametrize(
    ("nodes", "labels"),
    [
        ("nodeID nodeLabel\n0 New York\n1 b\n2 c\n", ("New York", "b", "c")),
        ("nodeID nodeLabel nodeLat\n0 New York 4\n1 b 5\n2 c 6\n", ("New York", "b", "c")),
        ('"nodeLabel" "nodeID"\r\n"New York" 0\r\n"b" 1\r\n"c" 2', ("New York", "b", "c")),
        ("nodeID\tnodeLabel\n0\tNew York\n1\tb\n2\tc\n", ("New York", "b", "c")),
        ("0 New York\n1 b\n2 c\n", ("New York", "b", "c")),
        ("nodeID nodeAge\n0 31\n1 31\n2 64\n", ("0", "1", "2")),
        ("nodeID nodeLabel\n7 0\n8 1\n9 c\n", ("0", "1", "c")),
    ],
)
def test_the_files_beside_an_edges_file_give_names(nodes, labels, tmp_path, read):
    (tmp_path / "x_nodes.txt").write_text(nodes)
    (tmp_path / "x_layers.txt").write_text("layerID layerLabel\n1 idle\n2 slow bus\n")
    graph = read("x_multiplex.edges", "2 1 0 3\n", directed=True)
    assert (graph.labels, graph.modes) == (labels, ("idle", "slow bus"))
    assert list(graph.edges()) == [(labels[1], labels[0], "slow bus", 3)]


def test_faulty_names_never_merge_vertices_or_modes(tmp_path, read):
    (tmp_path / "x_nodes.txt").write_text("nodeID nodeLabel\n1 a\n2 a\n")
    (tmp_path / "x_layers.txt").write_text("layerID layerLabel\n1 m\n2 m\n")
    with pytest.warns(MMGraphWarning) as caught:
        graph = read("x.edges", "1 1 2 1\n2 2 3 1\n")
    assert (graph.labels, graph.modes) == (("a (1)", "a (2)", "3"), ("m (1)", "m (2)"))
    assert "not listed here, such as '3'" in str(caught[0].message)
    (tmp_path / "x_nodes.txt").write_text("nodeID nodeLabel\n1 a\n1 b\n")
    with pytest.raises(InputError, match=r"x_nodes\.txt:3: the id '1' is listed twice"):
        read("x.edges", "1 1 2 1\n")


def test_the_test_files_of_other_libraries_are_read(data):
    sizes = {
        **dict.fromkeys(["pajek1.net", "pajek2.net", "pajek5.net"], (10, 9)),
        "pajek_arcslist.net": (18, 55),
        "pajek_edgeslist.net": (3, 3),
        "pajek_bip.net": (15, 25),
        "pajek_signed.net": (10, 45),
        "utf8_with_bom.net": (10, 6),
        **{f"tiny_0{number}.graph": (7, 11) for number in range(1, 5)},
        "example.graph": (4, 2),
        "chesapeake.mtx": (39, 170),
    }
    for name, size in sizes.items():
        graph = mmgraph.read(next(data.glob(f"readers-*/{name}")))
        assert (graph.n_vertices, graph.n_edges) == size, name
