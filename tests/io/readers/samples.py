"""A small file of each format, and the graph that it holds."""

import re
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
    return [re.sub("(?<=.)_", " ", word) for word in text.split()]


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
    "kinases.sif": Sample(
        "sif", "a pp b c\nc pd d\nlone\n", False, "a b c d lone", "a b pp 1, a c pp 1, c d pd 1"
    ),
    "tabbed.sif": Sample(
        "sif",
        "one gene\nsmall a\tbinds to\tb\t\n",
        *(False, "one_gene small_a b", "small_a b binds_to 1"),
    ),
    "facts.nt": Sample(
        "ntriples",
        "# note\n<x:a> <x:p> <x:K\\u00F6ln#1> .\n_:b.1\t<x:q> _:c. # note\n"
        '<x:d> <x:name> "a \\"<x:e>\\" ."@en-GB .\n<x:a><x:age>"3"^^<x:int>.\n',
        *(True, "x:a x:Köln#1 _:b.1 _:c x:d", "x:a x:Köln#1 x:p 1, _:b.1 _:c x:q 1"),
    ),
    "trains.gexf": Sample(
        "gexf",
        """<?xml version="1.0" encoding="UTF-8"?>
<!-- note -->
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
  <graph defaultedgetype="undirected">
    <attributes class="node"><attribute id="0" title="weight"><default>9</default></attribute>
    </attributes>
    <nodes>
      <node id="0" label="Köln"><viz:size value="4"/><nodes><node id="in"/></nodes></node>
      <node id="1" label="b"><attvalues><attvalue for="0" value="7"/></attvalues></node>
    </nodes>
    <edges>
      <edge id="0" source="0" target="1" kind="rail" weight="2.5"><viz:color r="1"/></edge>
      <edge id="1" source="1" target="in" kind="bus" type="directed"/>
    </edges>
  </graph>
</gexf>
""",
        *(True, "Köln b in", "Köln b rail 2.5, b Köln rail 2.5, b in bus 1"),
    ),
    "ids.json": Sample(
        "json",
        '{"directed": true, "graph": {"edges": 2},\n'
        '"nodes": [{"id": 1}, {"id": 0}, {"id": [0, 1]}],'
        '\n"links": [{"source": 0, "target": 1, "weight": 0.1, "mode": "x"},\n'
        '{"source": 1, "target": 0, "mode": 7, "style": {"weight": 9}}]}\n',
        *(True, "0 1 (0,_1)", "0 1 x 0.1, 1 0 7 1"),
    ),
    "positions.json": Sample(
        "json",
        '{"nodes": [{"name": "1"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}\n',
        *(False, "1 b", "1 b 1 1"),
    ),
    "cytoscape.cyjs": Sample(
        "json",
        '{"data": {}, "elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],\n'
        '"edges": [{"data": {"id": "e", "source": "a", "target": "b", "weight": 3}}]}}\n',
        *(False, "a b", "a b 1 3"),
    ),
    "graphology.json": Sample(
        "json",
        '{"options": {"type": "mixed"}, "nodes": [{"key": "a"}, {"key": "b"}], "edges": [\n'
        '{"source": "a", "target": "b", "attributes": {"layer": "x"}},\n'
        '{"source": "a", "target": "b", "undirected": true, "attributes": {"layer": "y"}}]}\n',
        *(True, "a b", "a b x 1, a b y 1, b a y 1"),
    ),
    "records.json": Sample(
        "json", '[{"from": "a", "to": "b", "length": 2}]\n', False, "a b", "a b 1 2"
    ),
    "town_net.tntp": Sample(
        "tntp",
        "<NUMBER OF ZONES> 1\n<NUMBER OF NODES> 4\t\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n"
        "<END OF METADATA>\n\n~ \tInit node \tTerm node \tLength (ft)\tFree Flow Time\t;\n"
        "\t1\t2\t0.5\t9\t;\n~ note\n2 3 4 9;\n",
        *(True, "1 2 3 4", "1 2 1 0.5, 2 3 1 4"),
    ),
    "sparse.tntp": Sample(
        "tntp", "<NUMBER OF NODES> 2\n10 70 900 3 1 ;\n", True, "10 70", "10 70 1 3"
    ),
    "friends.gdf": Sample(
        "gdf",
        "nodedef> name VARCHAR,label VARCHAR\na,'Lee, A'\n\"b c\",O'Hare\nlone,\n"
        "edgedef>node1 VARCHAR,node2,weight DOUBLE default 2,directed BOOLEAN,color VARCHAR\n"
        "a,'b c',0.5,true,'1,2,3'\na,d,,false\n",
        *(True, "a b_c lone d", "a b_c 1 0.5, a d 1 2, d a 1 2"),
    ),
    "matrices.dl": Sample(
        "ucinet",
        'DL N=3, NM=2\nFORMAT = FULLMATRIX DIAGONAL ABSENT\nLABELS:\n"Ann Lee", Bo\nCy\n'
        "LEVEL LABELS:\nhelp kin\nDATA:\n2 0 0\n0 0 0.0\n\n0 0\n0 1.5\n0 0\n",
        *(True, "Ann_Lee Bo Cy", "Ann_Lee Bo help 2, Bo Cy kin 1.5"),
    ),
    "lists.dl": Sample(
        "ucinet",
        "dl n = 4 nm=2 format=edgelist1\nlabels embedded:\ndata:\nann bo 2\nAnn cy 0\n!\nbo ann\n",
        *(True, "ann bo cy 4", "ann bo 1 2, bo ann 2 1"),
    ),
    "neighbours.dl": Sample(
        "ucinet",
        "dl n 3 format nodelist1\ndata:\n1 2 3\n2\n",
        *(True, "1 2 3", "1 2 1 1, 1 3 1 1"),
    ),
    "half.dl": Sample(
        "ucinet",
        "DL N=3 FORMAT=LOWERHALF LABELS EMBEDDED\nDATA:\na b c\na 0\nb 4 0\nc 0 1 0\n",
        *(False, "a b c", "a b 1 4, b c 1 1"),
    ),
    "events.dl": Sample(
        "ucinet",
        "DL NR=2, NC=2\nROW LABELS:\nann bo\nCOLUMN LABELS:\nfair ball\nDATA:\n1 0\n1 1\n",
        *(False, "ann bo fair ball", "ann fair 1 1, bo fair 1 1, bo ball 1 1"),
    ),
    "project.paj": Sample(
        "pajek",
        "*Network trade.net [2-Mode]\n*Vertices 2\n1 a\n2 b\n*Arcs\n1 2 3\n*Vector v\n*Vertices 2\n"
        '1\n2\n*Network kin\n*Vertices 2\n1 b\n2 a\n*Edges :1 "close"\n1 2\n',
        *(True, "a b", "a b trade 3, a b kin:_close 1, b a kin:_close 1"),
    ),
    "attributes.net": Sample(
        "pajek",
        '*vertices 3\n*edges\n1 2 2.0 layer "slow bus" c Red\n*arcs\n2 3 1.0 layer air\n',
        *(True, "1 2 3", "1 2 slow_bus 2, 2 1 slow_bus 2, 2 3 air 1"),
    ),
    "sides-infomap.net": Sample(
        "infomap",
        "*Bipartite 3\n1 3 2 # note\n2 3 # note\n",
        *(False, "1 2 3", "1 3 1 2, 2 3 1 1"),
    ),
    "semicolons.mpx": Sample(
        "multinet",
        "#TYPE;multilayer\n#EDGE ATTRIBUTES\nx;x;weight;NUMERIC\nx;y;note;STRING\n"
        "#EDGES\na;x;c;x;4\nc;y;d;y\n",
        *(False, "a c d", "a c x 4, c d y 1"),
    ),
    "drawn.graphml": Sample(
        "graphml",
        '<graphml xmlns:y="urn:y"><graph edgedefault="undirected">\n'
        '<node id="n0"><data key="d"><y:ShapeNode><y:NodeLabel>Old\nMill<y:LabelModel/>\n'
        '</y:NodeLabel></y:ShapeNode></data></node><node id="n1"/>\n'
        '<edge source="n0" target="n1" weight="5" isDirect="true"/></graph></graphml>\n',
        *(True, "Old_Mill n1", "Old_Mill n1 1 5"),
    ),
}
