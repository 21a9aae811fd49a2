"""Arrow's typed columns as the tokens that a text table would have given.

Buffers are read directly, since Arrow's own ways to NumPy first spend long importing pandas.
"""

from typing import Any

import numpy as np
import pyarrow as pa

from mmgraph._core.text import tokens
from mmgraph.intake.values import outline, text_of
from mmgraph.io.text.labels import INTEGER_TOKENS, Labels, Words
from mmgraph.io.text.pages import Chunk

_MOST_KEYS = 200
_NO_ENTRY = "a cell is not in its dictionary"


def is_text(kind: Any) -> bool:
    return kind in (pa.string(), pa.large_string(), pa.binary(), pa.large_binary())


def texts_of(column: Any) -> list[str]:
    """The slow way. A missing cell is empty, and so is one that holds a list."""
    if pa.types.is_struct(column.type):
        return [outline(field.name for field in column.type)] * len(column)
    if pa.types.is_map(column.type):
        return [outline(dict.fromkeys(texts_of(column.keys[:_MOST_KEYS])))] * len(column)
    if pa.types.is_nested(column.type):
        return [""] * len(column)
    if pa.types.is_dictionary(column.type):
        # A long text that many rows share is made once.
        places = column.indices.to_pylist()
        used = set(places) - {None}
        if not all(0 <= at < len(column.dictionary) for at in used):
            raise ValueError(_NO_ENTRY)
        texts = {at: texts_of(column.dictionary[at : at + 1])[0] for at in used}
        return [texts.get(at, "") for at in places]
    if pa.types.is_temporal(column.type):
        # Python's own types cannot hold every such value.
        column = column.cast(pa.string())
    return list(map(text_of, column.to_pylist()))


def weights_of(column: Any) -> Any:
    """An array of numbers, or else ``Labels`` to parse."""
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        return _numbers(column)
    [packed], heap = tokens_of([column])
    return Labels(packed, heap)


def tokens_of(columns: list[Any]) -> tuple[Words, Words]:
    """A row of tokens for each column, and the heap that they share."""
    parts = list(map(_simplified, columns))
    sizes = [len(_buffers(values)[0]) for values, _ in parts if isinstance(values, pa.Array)]
    sizes += [column.size for column in columns if isinstance(column, Chunk)]
    found = np.empty((len(columns), len(columns[0])), np.uint64)
    heap, used = np.empty(sum(sizes) // 3 + 1, np.uint64), 0
    for row, (values, places) in zip(found, parts, strict=True):
        packed = row if places is None else np.empty(len(values), np.uint64)
        if isinstance(values, Chunk):
            used = values.encode(packed, heap, used)
        elif isinstance(values, pa.Array):
            text, offsets = _buffers(values)
            if text.max(initial=0) >= 0x80:
                values.validate(full=True)
            used = tokens.encode_packed(text, offsets, packed, heap, used)
        else:
            packed[:] = values
            packed <<= np.uint64(8)
            packed |= np.uint64(tokens.INTEGER_TAG)
        if places is not None:
            if places.min(initial=0) < 0 or places.max(initial=-1) >= len(packed):
                raise ValueError(_NO_ENTRY)
            packed.take(places, out=row, mode="clip")
    return found, heap[: used + 1]


def _simplified(column: Any) -> tuple[Any, Any]:
    """Short whole numbers in NumPy or strings in Arrow; and the place of each cell among them."""
    if isinstance(column, Chunk):
        return column, None
    kind = column.type
    if column.null_count or isinstance(kind, pa.BaseExtensionType):
        return pa.array(texts_of(column), pa.large_string()), None
    if pa.types.is_dictionary(kind):
        return _simplified(column.dictionary)[0], _numbers(column.indices).astype(np.intp)
    if pa.types.is_boolean(kind):
        bits = np.unpackbits(np.frombuffer(column.buffers()[1], np.uint8), bitorder="little")
        return bits[column.offset :][: len(column)], None
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        values = _numbers(column)
        short = values.min(initial=0) >= 0 and values.max(initial=0).item() < INTEGER_TOKENS
        if short and (values.dtype.kind != "f" or (values == np.floor(values)).all()):
            return values, None
        if values.dtype.kind == "f":
            return pa.array(texts_of(column), pa.large_string()), None
    is_string = kind in (pa.string(), pa.large_string())
    return column if is_string else column.cast(pa.large_string()), None


def _numbers(column: Any) -> Any:
    letter = "f" if pa.types.is_floating(column.type) else str(column.type)[0]
    kind = np.dtype(f"{letter}{column.type.bit_width // 8}")
    return np.frombuffer(column.buffers()[1], kind, len(column), column.offset * kind.itemsize)


def _buffers(strings: Any) -> tuple[Any, Any]:
    """The letters, and where each string starts."""
    _, starts, letters = strings.buffers()
    kind = np.int32 if strings.type == pa.string() else np.int64
    offsets = np.frombuffer(starts or bytes(8), kind)[strings.offset :][: len(strings) + 1]
    return np.frombuffer(letters or b"", np.uint8), offsets
