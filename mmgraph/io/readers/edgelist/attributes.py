"""Modes and weights from the dictionaries that NetworkX writes: ``a b {'weight': 3}``."""

import ast
import re
import warnings
from collections.abc import Sequence

from mmgraph.errors import InputError, warn
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.edgelist import header
from mmgraph.io.text.cells import quoted
from mmgraph.io.text.labels import Labels, Numbering
from mmgraph.io.text.numerals import parse_weights
from mmgraph.storage.arrays import Ids
from mmgraph.storage.weights import Weights

_ITEM = r"'([^'\\]*)': (?:'([^'\\]*)'|np\.\w+\(([\w.+-]+)\)|([\w.+-]+))"
_PLAIN = re.compile(rf"\{{(?:{_ITEM}(?:, |(?=\}})))*\}}")
_PLAIN_ITEM = re.compile(_ITEM)
_LONGEST = 2**20


class Attributes:
    """The distinct dictionaries of a file, each with the line where it first appears."""

    def __init__(
        self, texts: Labels, lines: Sequence[int], file: str, options: ReadOptions
    ) -> None:
        self._file = file
        self._lines = lines
        self._items = [self._parse(text, line) for text, line in zip(texts, lines, strict=True)]
        self._keys = list({key: None for items in self._items for key in items})
        given = options.columns.names if options.columns else {}
        self._mode = self._key("mode", given)
        self._weight = None if options.unweighted else self._key("weight", given)
        complete = self._mode and (self._weight or options.unweighted)
        unused = [key for key in self._keys if key not in (self._mode, self._key("weight", given))]
        if unused and not complete and not given:
            warn(
                f"{file}: ignoring the edge attributes {', '.join(map(quoted, unused[:12]))}. If "
                "one holds modes or weights, say so with --columns mode=NAME,weight=NAME."
            )

    def modes(self, numbering: Numbering) -> Ids | None:
        """The mode of each dictionary."""
        if self._mode is None:
            return None
        for items, line in zip(self._items, self._lines, strict=True):
            if self._mode not in items:
                cause = f"the edge has no attribute {quoted(self._mode)}"
                raise InputError(cause, "Give every edge a mode", self._file, line)
        return numbering.add([items[self._mode] for items in self._items])

    def weights(self) -> Weights | None:
        """The weight of each dictionary. A missing one is 1, as it is to NetworkX."""
        if self._weight is None:
            return None
        texts = [items.get(self._weight, "1") for items in self._items]
        return parse_weights(texts, self._file, self._lines)

    def _key(self, role: str, given: dict[str, str]) -> str | None:
        if role in given:
            if given[role] not in self._keys:
                raise InputError(
                    f"no edge has the attribute {given[role]!r}",
                    f"Give --columns one of {', '.join(map(quoted, self._keys[:12])) or 'u,v'}",
                    self._file,
                )
            return given[role]
        places, likely = header.named(role, self._keys)
        return self._keys[places[0]] if len(places) == 1 and not likely else None

    def _parse(self, text: str, line: int) -> dict[str, str]:
        if len(text) < _LONGEST:
            if _PLAIN.fullmatch(text):
                return {key: "".join(value) for key, *value in _PLAIN_ITEM.findall(text)}
            if (items := _any_dictionary(text)) is not None:
                return items
        raise InputError(
            f"{quoted(text)} is not a dictionary of edge attributes, as the first row has",
            "Mend the row, or read only the two ends with --columns u,v",
            self._file,
            line,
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
