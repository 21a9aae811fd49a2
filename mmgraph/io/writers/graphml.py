"""GraphML: labels are node ids, and edges have the attributes ``mode`` and ``weight``."""

import json

import numpy as np

from mmgraph.io.readers.graphml import MODES_KEY
from mmgraph.io.target import open_target
from mmgraph.io.text.rows import Column, Numbers, Texts, write_rows
from mmgraph.io.writers.common import storable, unused, warn_of_lost_directives
from mmgraph.storage.table import EdgeTable

_NOT_XML = "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {letter: f"&#{ord(letter)};" for letter in "\t\n\r"}
)


def write_graphml(table: EdgeTable, path: str | None) -> None:
    names = storable(table.labels, "vertex", _NOT_XML, "GraphML")
    ids = [f'"{name.translate(_ESCAPES)}"' for name in names]
    modes = storable(table.modes, "mode", _NOT_XML, "GraphML")
    warn_of_lost_directives(table, "GraphML")
    # igraph finds a vertex by its name, and garbles an id that holds &.
    nodes = Texts(
        f"    <node id={key}>{_data('name', name)}</node>"
        for key, name in zip(ids, names, strict=True)
    )
    # Columns are joined with a space, so each piece ends where XML allows one.
    columns: list[Column] = [
        Texts(f"    <edge source={key}" for key in ids).at(table.tails),
        Texts(f"target={key}>" for key in ids).at(table.heads),
        Texts(_data("mode", mode) for mode in modes).at(table.mode_ids),
    ]
    keys, about = [("name", "node", "string"), ("mode", "edge", "string")], ""
    if table.weights:
        weights = table.weights.reduced()
        keys.append(("weight", "edge", "long" if weights.exact and not weights.scale else "double"))
        columns += ['<data key="weight">', Numbers(*weights), "</data>"]
    if len(unused(len(modes), table.mode_ids)):
        keys.append((MODES_KEY, "graph", "string"))
        about = f"    {_data(MODES_KEY, json.dumps(modes))}\n"
    start = [
        '<?xml version="1.0" encoding="UTF-8"?>\n',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n',
        *(
            f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'
            for name, owner, kind in keys
        ),
        f'  <graph edgedefault="{"" if table.directed else "un"}directed">\n{about}',
    ]
    with open_target(path) as stream:
        stream.write("".join(start).encode())
        write_rows(stream, [nodes.at(np.arange(len(ids)))])
        write_rows(stream, [*columns, "</edge>"])
        stream.write(b"  </graph>\n</graphml>\n")


def _data(key: str, text: str) -> str:
    spaces = "" if text and text == text.strip() else ' xml:space="preserve"'
    return f'<data key="{key}"{spaces}>{text.translate(_ESCAPES)}</data>'
