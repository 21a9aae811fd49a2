"""XML as a stream of elements, within the limits. Entities are never expanded."""

from abc import ABC, abstractmethod
from xml.parsers import expat

from mmgraph.errors import InputError, LimitError
from mmgraph.intake.messages import quoted
from mmgraph.io.text.source import Source, line_too_long
from mmgraph.machine.limits import MAX_LINE_BYTES, MAX_NESTING


class Markup(ABC):
    """``parse`` calls ``start`` and ``end`` for each element, whose name has no prefix."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._depth = 0
        self._text: list[str] = []
        # The source has decoded the text already, whatever the XML declaration says.
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.EntityDeclHandler = self._parser.SkippedEntityHandler = self._refuse_entity

    @abstractmethod
    def start(self, name: str, given: dict[str, str]) -> None: ...

    @abstractmethod
    def end(self, tag: str) -> None: ...

    def parse(self) -> None:
        size = 0
        try:
            for block in self.source.blocks():
                self._parser.Parse(block.text)
                size += len(block.text)
                # The parser scans an unfinished tag again with each block.
                if size - self._parser.CurrentByteIndex > MAX_LINE_BYTES:
                    raise line_too_long(self.source.name, self.line)
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise self.source.error(
                f"the XML is broken or truncated ({expat.ErrorString(error.code)})",
                "Copy the file again, or mend it",
                error.lineno,
            ) from None

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def error(self, cause: str, remedy: str) -> InputError:
        return self.source.error(cause, remedy, self.line)

    def start_text(self) -> None:
        self._text.clear()
        self._parser.CharacterDataHandler = self._text.append

    def take_text(self) -> str:
        """What came since ``start_text``."""
        self._parser.CharacterDataHandler = None
        text = "".join(self._text)
        self._text.clear()
        return text

    def _start(self, tag: str, given: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            cause = f"the XML nests deeper than the limit of {MAX_NESTING} levels"
            raise LimitError(cause, "Flatten the graph", self.source.name, self.line)
        self.start(tag.rpartition(":")[2], given)

    def _end(self, tag: str) -> None:
        self._depth -= 1
        self.end(tag.rpartition(":")[2])

    def _refuse_entity(self, name: str, *_: object) -> None:
        cause = f"the file uses the XML entity {quoted(name)}, and entities are never expanded"
        raise self.error(cause, "Write out its text, and remove the DOCTYPE")
