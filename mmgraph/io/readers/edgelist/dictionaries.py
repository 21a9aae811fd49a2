"""Modes and weights from the dictionaries that NetworkX writes: ``a b {'weight': 3}``."""

import ast
import re
import warnings
from collections.abc import Sequence

from mmgraph.intake.messages import Place, quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.attributes import EdgeAttributes, with_attributes
from mmgraph.io.text.labels import Labels
from mmgraph.storage.arrays import Ids
from mmgraph.storage.table import EdgeTable

_ITEM = r"'([^'\\]*)': (?:'([^'\\]*)'|np\.\w+\(([\w.+-]+)\)|([\w.+-]+))"
_PLAIN = re.compile(rf"\{{(?:{_ITEM}(?:, |(?=\}})))*\}}")
_PLAIN_ITEM = re.compile(_ITEM)
_LONGEST = 2**20


def with_dictionaries(
    table: EdgeTable,
    texts: Labels,
    numbers: Ids,
    lines: Sequence[int],
    place: Place,
    options: ReadOptions,
) -> EdgeTable:
    """Edge i has ``texts[numbers[i]]``. ``lines`` says where each text first appears."""
    items = [_parse(text, place.at(line)) for text, line in zip(texts, lines, strict=True)]
    # A missing weight is 1, as it is to NetworkX.
    attributes = EdgeAttributes(
        items, lines, numbers, unit_weight=True, modes=list(map(str, table.modes))
    )
    return with_attributes(table, attributes, place, options)


def _parse(text: str, place: Place) -> dict[str, str]:
    if len(text) < _LONGEST:
        if _PLAIN.fullmatch(text):
            return {key: "".join(value) for key, *value in _PLAIN_ITEM.findall(text)}
        if (items := _any_dictionary(text)) is not None:
            return items
    raise place.error(
        f"{quoted(text)} is not a dictionary of edge attributes, as the first row has",
        "Mend the row, or read only the two ends with --columns u,v",
    )


def _any_dictionary(text: str) -> dict[str, str] | None:
    """Parsed, never evaluated."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text, mode="eval").body
        if not isinstance(tree, ast.Dict):
            return None
        return {_text(k): _text(v) for k, v in zip(tree.keys, tree.values, strict=True) if k}
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _text(node: ast.expr) -> str:
    if isinstance(node, ast.Call) and len(node.args) == 1 and ast.unparse(node).startswith("np."):
        return _text(node.args[0])
    return str(node.value) if isinstance(node, ast.Constant) else ast.unparse(node)
