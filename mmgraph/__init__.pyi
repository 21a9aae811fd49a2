# Type checkers cannot follow the lazy imports of __init__.py, so they are spelled out here.

from mmgraph.errors import (
    ClusterError,
    InputError,
    LimitError,
    MissingExtraError,
    MMGraphError,
    MMGraphWarning,
    NegativeCycleError,
    OutputError,
    RequestError,
)
from mmgraph.graph import MultimodeGraph
from mmgraph.instances.graphs import generate
from mmgraph.instances.planting import generate_instance
from mmgraph.instances.reductions import reduce, reductions
from mmgraph.io.embeddings.knn import knn
from mmgraph.io.reading import read
from mmgraph.io.writing import write
from mmgraph.measures.apsp import apsp, apsp_rows
from mmgraph.measures.changes import ChangesRow, changes, tradeoffs
from mmgraph.measures.closeness import closeness, estimate_closeness, top_closeness
from mmgraph.measures.connected import Connectivity, connected, finite_vertices
from mmgraph.measures.distance import Distance, distance, distances, pair_distances
from mmgraph.measures.eccentricity import (
    center,
    center_candidates,
    eccentricities,
    eccentricity_bounds,
    periphery,
    periphery_candidates,
)
from mmgraph.measures.extremes import diameter, radius, st_diameter
from mmgraph.measures.info import Info, ModeInfo, info
from mmgraph.measures.methods import Method, methods
from mmgraph.measures.one_mode import OneMode, to_diameter, to_radius
from mmgraph.measures.stats import ModeShare, Stats, stats
from mmgraph.products.boolean import boolean_product
from mmgraph.products.min_plus import min_plus
from mmgraph.results import Candidates, EccentricityBounds, Interrupted, Leg, Progress, Result

__version__: str
__all__ = [
    "Candidates",
    "ChangesRow",
    "ClusterError",
    "Connectivity",
    "Distance",
    "EccentricityBounds",
    "Info",
    "InputError",
    "Interrupted",
    "Leg",
    "LimitError",
    "MMGraphError",
    "MMGraphWarning",
    "Method",
    "MissingExtraError",
    "ModeInfo",
    "ModeShare",
    "MultimodeGraph",
    "NegativeCycleError",
    "OneMode",
    "OutputError",
    "Progress",
    "RequestError",
    "Result",
    "Stats",
    "apsp",
    "apsp_rows",
    "boolean_product",
    "center",
    "center_candidates",
    "changes",
    "closeness",
    "connected",
    "diameter",
    "distance",
    "distances",
    "eccentricities",
    "eccentricity_bounds",
    "estimate_closeness",
    "finite_vertices",
    "generate",
    "generate_instance",
    "info",
    "knn",
    "methods",
    "min_plus",
    "pair_distances",
    "periphery",
    "periphery_candidates",
    "radius",
    "read",
    "reduce",
    "reductions",
    "st_diameter",
    "stats",
    "to_diameter",
    "to_radius",
    "top_closeness",
    "tradeoffs",
    "write",
]
