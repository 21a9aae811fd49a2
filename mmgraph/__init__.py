"""Shortest paths in multimode graphs: several edge sets, and a path must stay in one of them.

The names in ``__all__`` are the public interface; every submodule is private.

>>> import mmgraph
>>> g = mmgraph.MultimodeGraph.from_edges(["a", "b", "a"], ["b", "c", "c"], ["bus", "bus", "air"])
>>> mmgraph.diameter(g).value
1
"""

import importlib
from typing import Any

__version__ = "0.1.0"

# Names load on first use, so that a command imports only what it runs.
_EXPORTS = {
    "errors": (
        "ClusterError",
        "InputError",
        "LimitError",
        "MMGraphError",
        "MMGraphWarning",
        "MissingExtraError",
        "NegativeCycleError",
        "OutputError",
        "RequestError",
    ),
    "graph": ("MultimodeGraph",),
    "results": ("Candidates", "EccentricityBounds", "Interrupted", "Leg", "Progress", "Result"),
    "io.reading": ("read",),
    "io.writing": ("write",),
    "instances.graphs": ("generate",),
    "io.embeddings.knn": ("knn",),
    "instances.planting": ("generate_instance",),
    "instances.reductions": ("reduce", "reductions"),
    "measures.apsp": ("apsp", "apsp_rows"),
    "measures.changes": ("ChangesRow", "changes", "tradeoffs"),
    "measures.closeness": ("closeness", "estimate_closeness", "top_closeness"),
    "measures.connected": ("Connectivity", "connected", "finite_vertices"),
    "measures.distance": ("Distance", "distance", "distances", "pair_distances"),
    "measures.eccentricity": (
        "center",
        "center_candidates",
        "eccentricities",
        "eccentricity_bounds",
        "periphery",
        "periphery_candidates",
    ),
    "measures.extremes": ("diameter", "radius", "st_diameter"),
    "measures.info": ("Info", "ModeInfo", "info"),
    "measures.methods": ("Method", "methods"),
    "measures.one_mode": ("OneMode", "to_diameter", "to_radius"),
    "measures.stats": ("ModeShare", "Stats", "stats"),
    "products.boolean": ("boolean_product",),
    "products.min_plus": ("min_plus",),
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mmgraph' has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f"mmgraph.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
