"""A small file of each format, and the graph that it holds."""

from typing import NamedTuple


def described(graph):
    """Direction, vertices, modes and edges, whatever their order, with labels as text."""
    edges = set()
    for u, v, mode, weight in graph.edges():
        ends = (str(u), str(v)) if graph.directed else sorted((str(u), str(v)))
        edges.add((*ends, str(mode), weight))
    return graph.directed, sorted(map(str, graph.labels)), sorted(map(str, graph.modes)), edges


class Sample(NamedTuple):
    format: str
    text: str
    directed: bool
    vertices: str
    #: ``u v mode weight`` with commas between edges, and ``_`` for a space in a name.
    edges: str
    empty_modes: str = ""

    @property
    def description(self):
        rows = [_names(edge) for edge in self.edges.split(",") if edge]
        edges = {
            (*((u, v) if self.directed else sorted((u, v))), mode, float(weight))
            for u, v, mode, weight in rows
        }
        modes = {edge[2] for edge in edges} | set(_names(self.empty_modes))
        return self.directed, sorted(_names(self.vertices)), sorted(modes), edges


def _names(text):
    return [word.replace("_", " ") for word in text.split()]


SAMPLES = {
    "road.gr": Sample(
        "dimacs",
        "c a road\np sp 4 4\na 1 2 7\nc in between\na 2 3 0\na 1 2 5\na 3 1 -2\n",
        *(True, "1 2 3 4", "1 2 1 5, 2 3 1 0, 3 1 1 -2"),
    ),
    "colour.col": Sample(
        "dimacs", "p edge 3 2\nn 1 9\ne 1 2\ne 2 3 4\n", False, "1 2 3", "1 2 1 1, 2 3 1 4"
    ),
    "pace.gr": Sample("dimacs", "p tw 3 1\n1 3\n", False, "1 2 3", "1 3 1 1"),
    "general.mtx": Sample(
        "matrix-market",
        "%%MatrixMarket matrix coordinate real general\n% note\n\n3 3 2\n1 2 2.5e-1\n 2  1 0\n",
        *(True, "1 2 3", "1 2 1 0.25, 2 1 1 0"),
    ),
    "pattern.mtx": Sample(
        "matrix-market",
        "%MatrixMarket MATRIX Coordinate Pattern Symmetric\n3 3 2\n2 1\n3 3\n",
        *(False, "1 2 3", "1 2 1 1"),
    ),
    "skew.mtx": Sample(
        "matrix-market",
        "%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3\n",
        *(True, "1 2", "2 1 1 3, 1 2 1 -3"),
    ),
    "gaps.graph": Sample(
        "metis",
        '% a "note\n5 2\n\n3 4 \n% no vertex\n2\n\t2\n\n',
        *(False, "1 2 3 4 5", "2 3 1 1, 2 4 1 1"),
    ),
    "loads.graph": Sample(
        "metis",
        "3 1 111 2\n9 8 7 3 5\n9 8 7\n9 8 7 1 5\n",
        *(False, "1 2 3", "1 3 1 5"),
    ),
    "out.times": Sample(
        "konect",
        "% asym unweighted\n% 2 4 4\n1 2 1 1262304000\n2 3 1 1262304001\n",
        *(True, "1 2 3 4", "1 2 1 1, 2 3 1 1"),
    ),
    "out.sparse": Sample(
        "konect",
        "% sym posweighted\n7 2000000000 0.5\n7 9 2\n",
        *(False, "7 9 2000000000", "7 2000000000 1 0.5, 7 9 1 2"),
    ),
    "out.sides": Sample(
        "konect",
        "% bip unweighted\n% 2 2 3\n1 1\n2 1\n",
        *(False, "L1 L2 R1 R2 R3", "L1 R1 1 1, L2 R1 1 1"),
    ),
    "votes.txt": Sample(
        "snap",
        "# Directed graph (each unordered pair of nodes is saved once): votes.txt\n"
        "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t70\n70\t5\n",
        *(True, "0 5 70", "0 70 1 1, 70 5 1 1"),
    ),
    "friends.txt": Sample(
        "snap",
        "# Undirected graph: friends.txt\n# Nodes: 2 Edges: 1\n1\t2\n2\t1\n",
        *(False, "1 2", "1 2 1 1"),
    ),
    "relations.net": Sample(
        "pajek",
        '*Vertices 3\n*Arcs :1 "x"\n1 2\n*Arcs :2 "y"\n2 3\n',
        *(True, "1 2 3", "1 2 x 1, 2 3 y 1"),
    ),
    "mixed.net": Sample(
        "pajek",
        'A title\n% note\n*Network n\n*vertices 4\n1 "São Paulo" 0.1 0.2 box\n2 b\n4 "open end\n'
        '*Edges :1 "slow bus"\n1 2 2.5 l "a b"\n2 3 c Blue\n*Arcs :7 "unused"\n'
        "*ARCS\n1: 3 4 2\n2:4 1\n*Arcslist :2\n1 2 3\n1: 4 2\n"
        "*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
        True,
        "São_Paulo b 3 open_end",
        "São_Paulo b slow_bus 2.5, b São_Paulo slow_bus 2.5, b 3 slow_bus 1, 3 b slow_bus 1,"
        "3 open_end slow_bus 2, open_end São_Paulo 2 1, São_Paulo b 2 1, São_Paulo 3 2 1,"
        "open_end b slow_bus 1",
        "unused",
    ),
    "matrix.net": Sample(
        "pajek",
        "*Vertices 3\n*Matrix\n0 2 0\n0.0 0 1.5\n0 0 0\n",
        *(True, "1 2 3", "1 2 1 2, 2 3 1 1.5"),
    ),
    "sides.net": Sample("pajek", "*Vertices 3 1\n*Matrix\n0 4\n*Arcs\n", False, "1 2 3", "1 3 1 4"),
    "layers.net": Sample(
        "infomap",
        '# note\n*Vertices 3\n1 "i"\n2 "j"\n3 "k"\n*Multilayer\n# layer node layer node\n'
        "1 1 1 2 3\n1 1 1 2 2\n5 2 5 1\n",
        *(False, "i j k", "i j 1 2, i j 5 1"),
    ),
    "intra.net": Sample(
        "infomap", "*intra\n1 0 10 0.5\n2 10 20\n", False, "0 10 20", "0 10 1 0.5, 10 20 2 1"
    ),
    "office.mpx": Sample(
        "multinet",
        "-- note\n#TYPE multiplex\n#LAYERS\nhelp, DIRECTED\nlunch,UNDIRECTED,LOOPS\n"
        "idle,UNDIRECTED\n#EDGE ATTRIBUTES\nweight,NUMERIC\nhelp,since,STRING\n"
        "#ACTORS\nAnn Lee\nDi\n#NODES\nEd,lunch\n#EDGES\nAnn Lee,Bo,help,May,3\n-- note\n"
        "Bo, Cy, lunch, 0.5\n",
        *(True, "Ann_Lee Bo Cy Di Ed", "Ann_Lee Bo help 3, Bo Cy lunch 0.5, Cy Bo lunch 0.5"),
        "idle",
    ),
    "bare.mpx": Sample("multinet", "a,b,1.5\nb,c,2\n", False, "a b c", "a b 1.5 1, b c 2 1"),
    "layered.mpx": Sample(
        "multinet",
        "#TYPE\nmultilayer\n#EDGES\na,x,b,x\n#LAYERS\nx,x,DIRECTED\nx,y,UNDIRECTED\n",
        *(True, "a b", "a b x 1", "y"),
    ),
    "plain.edges": Sample("edges", "1 1 2 1\n2 2 3 0.5\n", False, "1 2 3", "1 2 1 1, 2 3 2 0.5"),
    "trains.graphml": Sample(
        "graphml",
        """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:drawing">
  <key id="d0" for="edge" attr.name="Weight" attr.type="double"><default>2</default></key>
  <key id="d1" for="edge" attr.name="mode" attr.type="string"/>
  <key id="d2" for="node" attr.name="weight"><default>9</default></key>
  <graph edgedefault="undirected">
    <edge source="Köln" target="b&amp;c"><data key="d1"> rail </data></edge>
    <node id="Köln"><data key="d3"><y:node id="drawn"/></data></node>
    <node id="b&amp;c">
      <graph edgedefault="directed">
        <node id="inner"/>
        <edge source="inner" target="Köln"><data key="d1">bus</data><data key="d0">0.1</data></edge>
      </graph>
    </node>
    <node id="alone"/>
    <edge source="b&amp;c" target="inner" directed="true"><data key="d1">bus</data></edge>
  </graph>
</graphml>
""",
        True,
        "Köln b&c inner alone",
        "Köln b&c rail 2, b&c Köln rail 2, inner Köln bus 0.1, b&c inner bus 2",
    ),
    "trains.gml": Sample(
        "gml",
        'Creator "a [tool]"\n# note\ngraph\n[ comment "two\nlines ]"\n'
        'edge [ source 5 target 1 layer "rail" weight 1.5E1 graphics [ weight 3 ] ]\n'
        'node [ id 5 label "K&#246;ln &amp; #1" ] node [id 1] node [ id 2 label "c" ]\n'
        "directed 1 ]\n",
        *(True, "Köln_&_#1 1 c", "Köln_&_#1 1 rail 15"),
    ),
}
