"""Files that invite a misreading, shaped as other tools document their output.

Each row has a file's name and text, options, the edges, and a warning that must come, if any.
"""


def graphml(*edges, keys="", default="undirected"):
    """Edges a-b, b-c, c-d, each with its own attributes and children."""
    nodes = "".join(f'<node id="{name}"/>' for name in "abcd")
    ends = (f'source="{u}" target="{v}"' for u, v in ("ab", "bc", "cd"))
    links = "".join(f"<edge {end} {rest}</edge>" for end, rest in zip(ends, edges, strict=False))
    return f'<graphml>{keys}<graph edgedefault="{default}">{nodes}{links}</graph></graphml>'


def data(key, *values):
    return [f'><data key="{key}">{value}</data>' for value in values]


def gml(*edges, top=""):
    nodes = " ".join(f'node [ id {at} label "{name}" ]' for at, name in enumerate("abc"))
    links = " ".join(f"edge [ source {at} target {at + 1} {x} ]" for at, x in enumerate(edges))
    return f"graph [ {top} {nodes} {links} ]"


DROPPED = {
    "properties as JSON in a cell": (
        *("g.tsv", 'from\tto\tp / a\tb\t{"n": 1, "weight": 3}', {}),
        *("a-b", "'weight' inside the column 'p'"),
    ),
    "Neo4j's relationship types": (
        *("g.graphml", graphml(*data("label", "KNOWS", "KNOWS", "OWNS"), default="directed"), {}),
        *("a>b / b>c / c>d", "--columns mode=label"),
    ),
    "Cytoscape's interactions": (
        *("g.graphml", graphml(*data("interaction", "pp", "pd")), {}, "a-b / b-c"),
        "--columns mode=interaction",
    ),
    "the remedy for them": (
        *("g.graphml", graphml(*data("e_type", "x", "y")), {"columns": "mode=e_type"}),
        *("a-b:x / b-c:y", None),
    ),
    "keys of a multigraph": (
        *("g.graphml", graphml('id="x">', 'id="x">', 'id="y">'), {}, "a-b / b-c / c-d"),
        "--columns mode=id",
    ),
    "keys that NetworkX made up": (
        *("g.graphml", graphml('id="0">', 'id="0">'), {}, "a-b / b-c", None),
    ),
    "OSMnx's travel times": (
        *("g.graphml", graphml(*data("travel_time", 2.5, 4)), {}, "a-b / b-c"),
        "--columns weight=travel_time",
    ),
    "a direction on the edge element": (
        *("g.graphml", graphml('type="directed">', ">"), {}, "a>b / b>c / c>b", None),
    ),
    "Gephi's mixed GML": (
        *("g.gml", gml("directed 0", "directed 1", top="directed 1"), {}, "a>b / b>a / b>c", None),
    ),
    "igraph's edge types": (
        *("g.gml", gml('type "kin"', 'type "work"'), {}, "a-b / b-c", "--columns mode=type"),
    ),
    "colours that only decorate": (
        *("g.gml", gml('color "#ff0000" width 2.5', 'color "#00ff00"'), {}, "a-b / b-c", None),
    ),
    "D3's values": (
        *("g.json", '{"links": [{"source": "a", "target": "b", "value": 4}]}', {}, "a-b"),
        "--columns weight=value",
    ),
    "NetworkX's attributes in Pajek": (
        *("g.net", "*vertices 3 / *edges / 1 2 1.0 team red / 2 3 1.0 team blue", {}, "1-2 / 2-3"),
        "--columns mode=team",
    ),
    "OpenStreetMap's one-way streets": (
        *("g.csv", "u,v,length,oneway / a,b,5,yes / b,c,4,no", {}, "a-b=5 / b-c=4"),
        "--columns direction=oneway",
    ),
    "the remedy for those": (
        *(
            "g.csv",
            "u,v,oneway / a,b,yes / b,c,no / c,d,-1 / d,e,",
            {"columns": "direction=oneway"},
        ),
        *("a>b / b>c / c>b / d>c / d>e / e>d", None),
    ),
    "AequilibraE's directions": (
        *("g.csv", "link_id,a_node,b_node,direction,distance / 1,7,8,1,5 / 2,8,9,0,4", {}),
        *("7-8=5 / 8-9=4", "--columns direction=direction"),
    ),
    "pgRouting's two costs": (
        *("g.csv", "id,source,target,cost,reverse_cost / 1,a,b,5,-1 / 2,b,c,-1,4 / 3,c,d,1,2", {}),
        *("a>b=5 / c>b=4 / c>d=1 / d>c=2", None),
    ),
    "its older name for one": (
        *("g.csv", "source,target,cost,rcost / a,b,5,-1", {}, "a>b=5", None),
    ),
    "those without weights": (
        *("g.csv", "source,target,cost,reverse_cost / a,b,5,-1 / b,c,2,2", {"unweighted": True}),
        *("a>b / b>c / c>b", None),
    ),
    "those without direction": (
        *("g.csv", "source,target,cost,reverse_cost / a,b,-1,5 / b,c,2,3", {"directed": False}),
        *("a-b=5 / b-c=2", None),
    ),
    "several lists of modes": (
        *("g.txt", "a b x / b c y / c d z / d e w", {"modes": ["x", "y,z"]}),
        *("a-b:x / b-c:y / c-d:z", None),
    ),
}

WRONG_ROLES = {
    "sqlcmd's rule": ("g.csv", "source,target / ------,------ / a,b", {}, "a-b", None),
    "a table in Markdown": ("g.txt", "| from | to | / |:--|--:| / | a | b |", {}, "a-b", None),
    "psql's rule": ("g.txt", " src | dst / -----+----- /  a   | b", {}, "a-b", None),
    "KGTK's label between the ends": (
        *("g.tsv", "id\tnode1\tlabel\tnode2 / e1\ta\tx\tb / e2\tb\ty\tc", {}),
        *("a-b / b-c", "--columns mode=label"),
    ),
    "scores in SIF": ("g.sif", "a pp b 0.5", {}, "0.5-a:pp / a-b:pp", "u,mode,v,weight"),
    "numbered nodes in SIF": (
        *("g.sif", "node1 pp node2 node3", {}, "node1-node2:pp / node1-node3:pp", None),
    ),
    "DL's lists without a number": ("g.dl", "dl n=2 format=edgelist data: / 1 2", {}, "1>2", None),
    "PyKEEN's triples": (
        "g.tsv",
        "a\tin\tb / b\tin\tc / c\tby\td / d\tby\ta",
        *({}, "a-in:b / b-in:c / by-c:d / by-d:a", "--columns u,mode,v"),
    ),
    "SNAP's temporal networks": (
        *("g.txt", "1 2 1082040961 / 2 3 1082155839", {}),
        *("1-2:1082040961 / 2-3:1082155839", "seems to hold times.*--columns u,v,"),
    ),
    "SNAP's signed and timed ratings": (
        *("g.csv", "6,2,4,1289241911 / 6,5,2,1289241941", {}),
        *("2-6:4=1289241911 / 5-6:2=1289241941", "--columns u,v,weight"),
    ),
    "Network Repository's years": (
        *("g.edges", "1 2 1 2004 / 2 3 1 2005 / 3 4 1 2005", {}),
        *("1-2=2004 / 1-3:2=2005 / 1-4:3=2005", "`u v weight time`"),
    ),
    "a date in front of the ends": (
        *("g.csv", "2024-01-05,a,b / 2024-01-06,b,c", {}),
        *("2024-01-05-a:b / 2024-01-06-b:c", "--columns _,u,v"),
    ),
    "a layer in front of the ends": (
        *("g.txt", "bus a b / bus b c / air c d / air d a", {}),
        *("a-bus:b / air-c:d / air-d:a / b-bus:c", "--columns mode,u,v"),
    ),
    "the hours of shared bikes": (
        "g.csv",
        "start_time,end_time,start_station,end_station / 08:00,08:10,a,b / 09:00,09:20,b,c",
        *({}, "a-b / b-c", None),
    ),
    "the years of a tie": (
        *("g.csv", "ego,alter,from,to / a,b,2001-05-01,2004-01-01 / b,c,2001-06-01,2009-01-01", {}),
        *("a-b / b-c", "'ego' and 'alter' are taken as the ends"),
    ),
    "the years of a post": (
        *("g.csv", "employee,manager,start,end / a,b,2001,2005 / b,c,2002,2009", {}),
        *("a-b / b-c", "'employee' and 'manager' are taken as the ends"),
    ),
    "the goals of a match": (
        *("g.csv", "home,away,goals_1,goals_2 / a,b,1,2 / b,c,2,0", {}),
        *("a-b / b-c", "'home' and 'away' are taken as the ends"),
    ),
    "players, who are no layers": (
        *("g.csv", "player1,player2,weight / a,b,2 / b,c,3", {}, "a-b=2 / b-c=3", None),
    ),
    "a source that is a database": (
        *("g.csv", "node1,node2,source,target / a,b,one,x / b,c,one,x", {}),
        *("a-b / b-c", "'source' and 'target' share no label"),
    ),
    "ends that are also named": (
        *("g.csv", "name1,name2,source,target / a,b,1,2 / b,c,2,3", {}, "1-2 / 2-3", "ignoring"),
    ),
    "OpenKE's numbered triples": (
        *("g.txt", "3 / 0 1 0 / 1 2 1 / 2 3 0", {}, "0-1:0 / 1-2 / 2-3:0", None),
    ),
    "counts in a comment's header": (
        *("g.csv", "# source, target, count / 0,1,7 / 1,2,3", {}, "0-1 / 1-2", "weight=count"),
    ),
    "STRING's links": (
        *("g.txt", "protein1 protein2 combined_score / p q 900 / q r 400", {}, "p-q / q-r"),
        "--columns weight=combined_score",
    ),
    "a header in a comment": (
        *("g.csv", "# source, target, distance, _id, airline / 0,1,7,5,x / 1,2,3,6,y", {}),
        *("0-1:x=7 / 1-2:y=3", "'airline' is taken as the mode"),
    ),
    "a header after a #, with tabs": (
        *(
            "g.txt",
            "#node1\tnode2\tscore\tnote / a\tb\t0.5 / b\tc\t0.9",
            {"columns": "weight=Score"},
        ),
        *("a-b=0.5 / b-c=0.9", None),
    ),
    "an unknown name in a comment": (
        *("g.txt", "# source target vehicle / a b bus / b c air", {}, "a-b:bus / b-c:air"),
        "'vehicle' is taken as the mode",
    ),
    "a comment that is prose": ("g.txt", "# from a to / a b x / b c y", {}, "a-b:x / b-c:y", None),
    "Sedgewick's two lines of counts": (
        *("g.txt", "3 / 2 / 0 1 0.5 / 1 2 0.25", {}, "0-1=0.5 / 1-2=0.25", None),
    ),
    "a contest's n and m": ("g.txt", "3 2 / 1 2 7 / 2 3 1", {}, "1-2=7 / 2-3=1", None),
    "the sizes of a matrix": ("g.txt", "3 3 2 / 1 2 / 2 3", {}, "1-2 / 2-3", None),
    "counts that are as wide as an edge": (
        *("g.txt", "4 3 / 1 2 / 2 4 / 1 3", {}, "1-2 / 1-3 / 2-4 / 3-4", "could count 4 vertices"),
    ),
    "weights on some rows": (
        *("g.txt", "1 2 / 2 3 0.5 / 3 4", {}, "1-2=1 / 2-3=0.5 / 3-4=1", "only some rows"),
    ),
    "the remedy for that": (
        *("g.txt", "# source target [weight] / 1 2 / 2 3 4", {}, "1-2=1 / 2-3=4", None),
    ),
    "weights from 1 to k": (
        *("g.txt", "a b 2 / b c 4 / c d 1 / d e 3 / e f 2", {}),
        *("a-b:2 / b-c:4 / c-d / d-e:3 / e-f:2", "--columns u,v,weight"),
    ),
    "a hub with few modes": (
        *(
            "g.txt",
            " / ".join(f"hub {end} {mode}" for end, mode in zip("abcdef", "xyxyzx", strict=True)),
            {},
        ),
        *("a-hub:x / b-hub:y / c-hub:x / d-hub:y / e-hub:z / f-hub:x", None),
    ),
    "numbers that are both layers and vertices": (
        *("g.txt", "1 7 1 / 2 7 1 / 3 8 2 / 1 8 2 / 2 9 3", {}),
        *("1-7 / 1-8:2 / 2-7 / 2-9:3 / 3-8:2", None),
    ),
    "layers from 1 to k": (
        *("g.txt", "a b 1 / b c 2 / c d 3 / d e 4 / e f 4", {}),
        *("a-b / b-c:2 / c-d:3 / d-e:4 / e-f:4", None),
    ),
}

MATRIX = "%%MatrixMarket matrix coordinate real "
OWN_MEANING = {
    "Infomap's links of weight 0": (
        *("g.net", "*Links / 1 2 0 / 2 3 1", {}, "1-2=0 / 2-3=1", "Infomap drops it"),
    ),
    "Pajek's own weight": (
        *("g.net", "*Edges / 1 2 5 length 9 / 2 3 1 length 7", {}, "1-2=5 / 2-3=1", None),
    ),
    "Pajek's edges of length 0": ("g.net", "*Edges / 1 2 0 / 2 3 1", {}, "1-2=0 / 2-3=1", None),
    "KONECT's repeated ratings": (
        *("out.g", "% asym multiweighted / 1 2 5", {}, "1>2=5", "means ratings"),
    ),
    "those confirmed": (
        "out.g",
        "% sym weighted / 1 2 5",
        {"columns": "u,v,weight"},
        "1-2=5",
        None,
    ),
    "entries that SciPy adds up": (
        *("g.mtx", MATRIX + "symmetric / 3 3 3 / 2 1 4 / 3 1 1 / 2 1 3", {}, "1-2=3 / 1-3=1"),
        "entry 2 1 is given more than once",
    ),
    "entries in no order": (
        *("g.mtx", MATRIX + "general / 3 3 3 / 2 1 4 / 3 2 1 / 1 2 3", {}),
        *("1>2=3 / 2>1=4 / 3>2=1", None),
    ),
    "UCINET's 0 for no tie": (
        *("g.dl", "DL N=3 FORMAT=EDGELIST1 DATA: / 1 2 0 / 2 3 2", {}, "2>3=2", None),
    ),
    "Gephi's mutual edges": (
        *("g.csv", "Source,Target,Type / a,b,Mutual / b,c,Directed", {}, "a>b / b>a / b>c", None),
    ),
    "literals in RDF": (
        *("g.nt", '<x:a> <x:p> <x:b> . / <x:b> <x:p> "x:a" .', {}, "x:a>x:b:x:p", None),
    ),
}
CASES = DROPPED | WRONG_ROLES | OWN_MEANING
