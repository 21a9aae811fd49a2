"""N-Triples: ``subject predicate object .``, a directed edge whose mode is the predicate."""

import re
from dataclasses import replace

import numpy as np

from mmgraph.intake.messages import quoted
from mmgraph.io.options import ReadOptions
from mmgraph.io.readers.collect import Collector, refuse_columns
from mmgraph.io.readers.edgelist import read_edge_list
from mmgraph.io.readers.walking import lines_of
from mmgraph.io.text.labels import Numbering
from mmgraph.io.text.source import Source
from mmgraph.storage.table import EdgeTable

_IRI = r"<([^<>]++)>"
# A blank node may hold a point, but not end in one.
_NODE = rf"(?:{_IRI}|(_:[^\s<.]++(?:\.++[^\s<.#]++)*+))"
_LITERAL = r'"(?:[^"\\]++|\\.)*+"(?:@[\w-]++|\^\^<[^<>]*+>)?'
_TRIPLE = rf"{_NODE}\s*+{_IRI}\s*+(?:{_NODE}|{_LITERAL})\s*+\.\s*+(?:#.*)?"
_ESCAPE = r"\\(?:u([0-9a-fA-F]{4})|U(000[0-9a-fA-F]{5}))"


def read_ntriples(source: Source, options: ReadOptions) -> EdgeTable:
    """A literal is no vertex, but its subject is."""
    if options.columns and options.columns.positions and not options.several:
        return read_edge_list(source, options)
    refuse_columns(source, options, "N-Triples")
    edges, vertices, modes = Collector(source, options), Numbering(), Numbering()
    parse, literals = re.compile(_TRIPLE).fullmatch, 0
    for block in source.blocks():
        names, predicates, objects = [], [], []
        for line, text in lines_of([block]):
            if text[0] == "#":
                continue
            if not (triple := parse(text)):
                raise source.error(
                    f"{quoted(text)} is not a triple such as `<subject> <predicate> <object> .`",
                    "Mend it; convert Turtle and N-Quads to N-Triples first",
                    line,
                )
            subject, blank, predicate, target, blank_target = triple.groups()
            names.append(subject or blank)
            if target or blank_target:
                objects.append(len(names))
                names.append(target or blank_target)
                predicates.append(predicate)
            else:
                literals += 1
        if b"\\u" in block.text or b"\\U" in block.text:
            names, predicates = list(map(_unescaped, names)), list(map(_unescaped, predicates))
        numbers, heads = vertices.add(names), np.array(objects, np.int64)
        edges.add(numbers[heads - 1], numbers[heads], modes.add(predicates), True)
        edges.require(len(vertices), edges.count, block.line, vertices.peak_bytes)
    return replace(edges.table(vertices.labels(), modes.labels(), literals=literals), directed=True)


def _unescaped(iri: str) -> str:
    def character(found: re.Match[str]) -> str:
        code = int(found[1] or found[2], 16)
        return found[0] if not code or 0xD800 <= code < 0xE000 else chr(code)

    return re.sub(_ESCAPE, character, iri) if "\\" in iri else iri
