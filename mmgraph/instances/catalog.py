"""The one table of hardness constructions. It drives the function, the command and its help."""

from dataclasses import dataclass

DEFAULT_ELL = 3
DEFAULT_K = 8


@dataclass(frozen=True)
class Reduction:
    """A way to turn a source instance into a graph on which ``measure`` reveals the answer.

    In the texts, l is the number of lists, d the length of a vector and M the largest magnitude
    of a weight; the graph has n vertices, m edges and k modes.
    """

    name: str
    #: ``"OV"``, ``"l-OV"``, ``"HS"``, ``"l-HS"`` or ``"triangle"``.
    source: str
    modes: str
    graph: str
    measure: str
    #: The measure for a yes-instance, and for a no-instance.
    yes: str
    no: str
    #: No algorithm approximates the measure so well in time polynomially below ``time``...
    rules_out: str
    time: str
    #: ...unless this hypothesis is false.
    hypothesis: str

    @property
    def problem(self) -> str:
        """The source as :func:`mmgraph.generate_instance` names it."""
        return self.source.removeprefix("l-").lower()

    @property
    def directed(self) -> bool:
        return not self.graph.startswith("undirected")

    @property
    def _layered(self) -> bool:
        return self.source.startswith("l-")

    @property
    def _unbalanced(self) -> bool:
        """Whether its theorem needs middle lists of n^(1/(l-1)) vectors."""
        return self.source == "l-HS"

    @property
    def _default_n(self) -> int:
        return 10 if self._layered else 100


_UNDER_2 = "a factor below 2"
_UNDER_3 = "a factor below 3 - 2/l"
_ANY = "any factor"
_EXACT = "the exact value"
_WEIGHTED = "undirected, weighted"

# Each is built by the function of its name in from_vectors.py or from_triangles.py.
# fmt: off
CATALOG = {row.name: row for row in (
    Reduction("ov2diam", "OV", "2", "undirected", "diameter", "4", "2",
              _UNDER_2, "m^2", "SETH"),
    Reduction("ov2diam-dag", "OV", "3", "DAG", "diameter", "inf", "2",
              _ANY, "m^2", "SETH"),
    Reduction("ov2diam-logk", "OV", "d+2", "undirected", "diameter", "inf", "2",
              _ANY, "m^2", "SETH"),
    Reduction("lov2stdiam", "l-OV", "1", "undirected", "st-diameter", ">= 3l-2", "l",
              _UNDER_3, "m^(1+1/(l-1))", "SETH"),
    Reduction("lov2diam", "l-OV", "3", "undirected", "diameter", ">= 3l-2", "l",
              _UNDER_3, "m^(1+1/(l-1))", "SETH"),
    Reduction("hs2radius", "HS", "2", "undirected", "radius", "2", "4",
              _UNDER_2, "m^2", "HS"),
    Reduction("hs2radius-directed", "HS", "2", "directed", "radius", "2", "inf",
              _ANY, "m^2", "HS"),
    Reduction("hs2radius-dag2", "HS", "2", "DAG", "radius", "2", "4 or inf",
              _UNDER_2, "m^2", "HS"),
    Reduction("hs2radius-dag3", "HS", "3", "DAG", "radius", "2", "inf",
              _ANY, "m^2", "HS"),
    Reduction("hs2radius-logk", "HS", "d+2", "undirected", "radius", "2", "inf",
              _ANY, "m^2", "HS"),
    Reduction("lhs2radius", "l-HS", "3", _WEIGHTED, "radius", "l", ">= 3l-2",
              _UNDER_3, "m^(1+1/(3l-5))", "l-HS"),
    Reduction("negtri2apsp", "triangle", "k", _WEIGHTED, "paired-distance", "< 30M", ">= 30M",
              _EXACT, "kn^3", "APSP"),
    Reduction("negtri2radius", "triangle", "k", _WEIGHTED, "radius", "30M-1", ">= 30M",
              _EXACT, "kn^3", "APSP"),
)}
# fmt: on
