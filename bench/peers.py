"""Our graphs in the peers' own types, one for each mode, with the vertices in the same order."""

import os
import warnings
from pathlib import Path
from typing import Any

import igraph
import networkit
import numpy as np
from scipy import sparse

import mmgraph
from bench.harness import agree, timed
from mmgraph.graph import internals

#: The public data sets, as files and keywords of ``mmgraph.read``.
DATA_SETS = {
    "Higgs": (
        ["snap-higgs/higgs-mention_network.edgelist", "snap-higgs/higgs-reply_network.edgelist"],
        {"unweighted": True},
    ),
    "Higgs, weighted": (
        ["snap-higgs/higgs-mention_network.edgelist", "snap-higgs/higgs-reply_network.edgelist"],
        {},
    ),
    "OpenFlights": (["openflights/routes.dat"], {"columns": "mode,_,u,_,v"}),
    "Sanremo": (["dedomenico-sanremo2016/Sanremo2016_final_multiplex.edges"], {"unweighted": True}),
    "WN18RR": (["kg-wn18rr/train.txt"], {"columns": "u,mode,v"}),
    "Enron": (["snap/email-Enron.txt.gz"], {}),
    "Porto Alegre": (["../more/gtfs/poa_eptc.zip"], {}),
    "PGP": (["metis/PGPgiantcompo.graph"], {}),
    "NDwww": (["../more/pajek/NDwww.zip"], {}),
    "CiteB": (["../more/pajek/CiteB.zip"], {}),
}


def data_set(name: str, directed: bool = False) -> mmgraph.MultimodeGraph | None:
    """None if it is not in the folder that MMGRAPH_DATA names."""
    folder = Path(os.environ.get("MMGRAPH_DATA", Path(__file__).parents[2] / "shared" / "data"))
    files, options = DATA_SETS[name]
    paths = [folder / file for file in files]
    if not all(map(Path.exists, paths)):
        print(f"<!-- {name} is absent; point MMGRAPH_DATA at it -->")
        return None
    with warnings.catch_warnings(action="ignore", category=mmgraph.MMGraphWarning):
        return mmgraph.read(paths, directed=directed, **options)


def mode_edges(graph: mmgraph.MultimodeGraph) -> list[tuple[Any, Any, Any]]:
    """Each mode's tails, heads and weights, which are None if the graph has none."""
    tails, heads, modes, weights = internals(graph).layout.edges()
    chosen = (modes == mode for mode in range(graph.n_modes))
    return [(tails[own], heads[own], None if weights is None else weights[own]) for own in chosen]


def to_igraph(graph: mmgraph.MultimodeGraph) -> list[igraph.Graph]:
    return [
        igraph.Graph(
            n=graph.n_vertices,
            edges=np.column_stack([tails, heads]),
            directed=graph.directed,
            edge_attrs={} if weights is None else {"weight": weights.tolist()},
        )
        for tails, heads, weights in mode_edges(graph)
    ]


def to_scipy(graph: mmgraph.MultimodeGraph) -> list[sparse.csr_array]:
    """With both directions stored, so that SciPy can run with its faster ``directed=True``."""
    matrices = []
    for tails, heads, weights in mode_edges(graph):
        lengths = np.ones(len(tails)) if weights is None else weights.astype(np.float64)
        matrix = sparse.csr_array((lengths, (tails, heads)), shape=(graph.n_vertices,) * 2)
        matrices.append(matrix if graph.directed else matrix + matrix.T)
    return matrices


def to_networkit(graph: mmgraph.MultimodeGraph) -> list[networkit.Graph]:
    graphs = []
    for tails, heads, weights in mode_edges(graph):
        ends = tails.astype(np.uint64), heads.astype(np.uint64)
        graphs.append(networkit.Graph(graph.n_vertices, graph.weighted, graph.directed))
        graphs[-1].addEdges(ends if weights is None else (weights.astype(np.float64), ends))
    return graphs


def igraph_all_eccentricities(graph: mmgraph.MultimodeGraph, sample: int) -> float:
    """The seconds that igraph would take for every vertex in every mode, scaled from a sample.

    Its distances from a few of those sources are checked against our eccentricities.
    """
    modes, weights = to_igraph(graph), "weight" if graph.weighted else None
    sources = np.random.default_rng(0).choice(graph.n_vertices, sample, replace=False).tolist()

    def time_for(some: list[int], repeats: int) -> float:
        return timed(lambda: [m.eccentricity(some, "out", weights) for m in modes], repeats)[0]

    # Each call first builds adjacency lists, which must not be scaled up with the sample.
    each = (time_for(sources, 1) - time_for(sources[:1], 2)) / (sample - 1)
    least = np.min([mode.distances(sources[:3], weights=weights) for mode in modes], axis=0)
    ours = mmgraph.eccentricities(graph, [graph.labels[source] for source in sources[:3]])
    agree(ours, least.max(axis=1), "eccentricities")
    return each * graph.n_vertices
