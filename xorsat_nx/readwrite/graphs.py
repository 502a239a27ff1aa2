"""GraphML, GEXF and node-link JSON, through networkx, with all annotations."""

import io
import json
import re
import warnings
from typing import IO, Any

import networkx as nx
import numpy as np

from ..model.graph import ordered_copy
from ..model.guards import check_formula
from ..utils.errors import FormulaError, warn
from ..utils.limits import check_graph_size, require_memory

_NAMES = {"graphml": "GraphML", "gexf": "GEXF", "json": "node-link JSON"}
_DECLARATION = re.compile(r"\A\s*(<\?xml[^>]*\?>)?")
_MEMORY_PER_BYTE = 20


def read(text: bytes, format: str) -> nx.Graph:
    require_memory(_MEMORY_PER_BYTE * len(text), "reading a graph", "use DIMACS and xs.sparse")
    try:
        with warnings.catch_warnings(action="ignore"):
            G = _read_json(_decode(text)) if format == "json" else _read_xml(_decode(text), format)
    except (FormulaError, MemoryError):
        raise
    except Exception as error:  # networkx lets whatever goes wrong inside its parsers through
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise FormulaError(f"malformed {_NAMES[format]}: {cause}") from error
    check_graph_size(len(G), G.number_of_edges())
    if G.is_directed():
        raise FormulaError("the graph is directed, and a factor graph is not")
    if G.is_multigraph():
        for u, v, key in G.edges(keys=True):
            if key != next(iter(G[u][v])):
                raise FormulaError(f"the edge between {u!r} and {v!r} is listed twice")
        G = nx.Graph(G)
    check_formula(G)
    return G


def _decode(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", text)
        return text.decode(declared[1].decode() if declared else "utf-8")


def _read_json(text: str) -> nx.Graph:
    data = json.loads(text)
    if not isinstance(data, dict) or "nodes" not in data:
        raise FormulaError("the JSON is no node-link graph: it lacks 'nodes'")
    key = "links" if "links" in data else "edges"
    for edge in data[key]:  # networkx restores nested tuples in nodes, but not at edges' ends
        edge["source"], edge["target"] = _tuples(edge["source"]), _tuples(edge["target"])
    G = nx.node_link_graph({**data, "multigraph": True}, edges=key)
    if not isinstance(G.graph, dict):
        raise FormulaError("the JSON's 'graph' must be an object")
    return G


def _tuples(label: Any) -> Any:
    return tuple(map(_tuples, label)) if isinstance(label, list) else label


def _read_xml(text: str, format: str) -> nx.Graph:
    if "<!ENTITY" in text:
        raise FormulaError("the XML defines entities, which can expand without end; remove them")
    stream = io.BytesIO(_DECLARATION.sub("", text).encode())
    G = nx.read_graphml(stream) if format == "graphml" else nx.read_gexf(stream)
    # networkx hands over a file's default values without applying them.
    for default, items in (("node_default", G.nodes), ("edge_default", G.edges)):
        for key, value in G.graph.pop(default, {}).items():
            for data in items.values():
                data.setdefault(key, value)
    if format == "gexf":  # drop the bookkeeping that the format adds
        G.graph.pop("mode", None)
        for node, data in G.nodes(data=True):
            if data.get("label") in (node, None):
                data.pop("label", None)
        for _, _, data in G.edges(data=True):
            data.pop("id", None)
    return G


def write(G: nx.Graph, stream: IO[bytes], format: str) -> None:
    G = ordered_copy(G)
    for data in (*G.nodes.values(), *G.edges.values()):
        for key, value in data.items():
            if key in ("bipartite", "parity", "negated"):  # one type for each key
                data[key] = bool(value) if key == "negated" else int(value)
    if format != "json" and not all(isinstance(node, str) for node in G):
        if len(set(map(str, G))) < len(G):
            raise FormulaError(f"{_NAMES[format]} holds labels as text, and two read the same")
        warn(f"{_NAMES[format]} holds labels as text, so they will be read back as strings")
    try:
        if format == "json":
            stream.write(json.dumps(nx.node_link_data(G, edges="edges"), default=_plain).encode())
        else:
            (nx.write_graphml_xml if format == "graphml" else nx.write_gexf)(G, stream)
    except (TypeError, ValueError, KeyError, nx.NetworkXError) as error:
        raise FormulaError(f"{_NAMES[format]} cannot hold this graph: {error}") from error


def _plain(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"{value!r} is of type {type(value).__name__}")
