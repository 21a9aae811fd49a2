"""Thrift's compact protocol, in which Parquet writes its footer and the headers of its pages."""

from typing import Any

Struct = dict[int, Any]
"""The fields by their numbers. Texts and fractions are skipped, and so are None."""

_TRUE, _FALSE, _BYTE, _SHORT, _INT, _LONG, _DOUBLE, _TEXT, _LIST, _SET, _MAP, _STRUCT = range(1, 13)
_DEEPEST = 16


class Cursor:
    """Damage raises ``ValueError``, or ``IndexError`` at the end of the data."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self.at = 0

    def struct(self, depth: int = 0) -> Struct:
        fields, number = {}, 0
        while head := self._byte():
            number = number + (head >> 4) if head >> 4 else self._signed()
            kind = head & 15
            fields[number] = kind == _TRUE if kind <= _FALSE else self._value(kind, depth + 1)
        return fields

    def _value(self, kind: int, depth: int) -> Any:
        if _SHORT <= kind <= _LONG:
            return self._signed()
        if kind <= _BYTE:
            return self._byte()
        if kind in (_DOUBLE, _TEXT):
            size = self._unsigned() if kind == _TEXT else 8
            self.at += size
            return None
        if depth > _DEEPEST or kind not in (_LIST, _STRUCT):
            raise ValueError("not one of Parquet's structures")
        if kind == _STRUCT:
            return self.struct(depth)
        head = self._byte()
        size = head >> 4 if head >> 4 < 15 else self._unsigned()
        if size > len(self._data) - self.at:
            raise ValueError("a list is cut off")
        return [self._value(head & 15, depth + 1) for _ in range(size)]

    def _byte(self) -> int:
        self.at += 1
        return self._data[self.at - 1]

    def _unsigned(self) -> int:
        number = 0
        for shift in range(0, 70, 7):
            number |= ((byte := self._byte()) & 0x7F) << shift
            if byte < 0x80:
                return number
        raise ValueError("a number is too long")

    def _signed(self) -> int:
        number = self._unsigned()
        return number >> 1 ^ -(number & 1)
