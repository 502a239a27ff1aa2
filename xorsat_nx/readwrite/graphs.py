"""What the formats that hold a whole graph share: GraphML, GEXF and node-link JSON."""

import io
import re
from collections.abc import Collection
from typing import IO

import networkx as nx

from ..model.graph import CLAUSE, ordered_copy
from ..model.guards import check_formula
from ..utils.capacity import check_graph_size, require_memory
from ..utils.errors import FormulaError, warn
from ..utils.types import Node
from . import node_link, xml_graphs

# Each format's name in messages, its reader and its writer.
FORMATS = {
    "graphml": ("GraphML", xml_graphs.read_graphml, nx.write_graphml_xml),
    "gexf": ("GEXF", xml_graphs.read_gexf, nx.write_gexf),
    "json": ("node-link JSON", node_link.read, node_link.write),
}
_MEMORY_PER_BYTE = 20


def read(format: str, text: bytes) -> nx.Graph:
    require_memory(_MEMORY_PER_BYTE * len(text), "reading a graph", "use DIMACS and xs.sparse")
    name, parse, _ = FORMATS[format]
    try:
        G = parse(_decode(text))
    except (FormulaError, MemoryError):
        raise
    except Exception as error:  # networkx lets whatever goes wrong inside its parsers through
        cause = f"{error} is missing or not allowed" if isinstance(error, KeyError) else error
        raise FormulaError(f"malformed {name}: {cause}") from error
    check_graph_size(len(G), G.number_of_edges())
    if G.is_directed():
        raise FormulaError("the graph is directed, and a factor graph is not")
    if G.is_multigraph():
        for u, v, key in G.edges(keys=True):
            if key != next(iter(G[u][v])):
                raise FormulaError(
                    f"the edge between {u!r} and {v!r} is listed twice; to cancel such pairs, "
                    "read the file with networkx and use xs.from_bipartite"
                )
        G = nx.Graph(G)
    check_formula(G)
    _warn_of_unused_parities(G)
    return G


def _decode(text: bytes) -> str:
    try:
        return text.decode()
    except UnicodeDecodeError:
        declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", text)
        return text.decode(declared[1].decode() if declared else "utf-8")


def _warn_of_unused_parities(G: nx.Graph) -> None:
    """A clause without a parity has parity 1, whatever else the file says."""
    defaults = G.graph.get("node_default")
    for a, data in G.nodes(data=True):
        if data["bipartite"] == CLAUSE and "parity" not in data:
            unused = [repr(key) for key in data if str(key).strip().lower() in ("rhs", "parity")]
            if isinstance(defaults, dict) and defaults.get("parity", 1) != 1:
                unused.append("the graph's 'node_default'")
            if unused:
                warn(f"clause {a!r} has no attribute 'parity', so it is 1; {unused[0]} is not used")
                return


def write(format: str, G: nx.Graph, stream: IO[bytes]) -> None:
    name, _, serialize = FORMATS[format]
    G = ordered_copy(G)
    for data in (*G.nodes.values(), *G.edges.values()):
        for key, value in data.items():
            if key in ("bipartite", "parity", "negated"):  # one type for each key
                data[key] = bool(value) if key == "negated" else int(value)
    # networkx writes these as the file's defaults, which would replace those of the model.
    for defaults, key in (("node_default", "parity"), ("edge_default", "negated")):
        if isinstance(G.graph.get(defaults), dict):
            G.graph[defaults] = {k: v for k, v in G.graph[defaults].items() if k != key}
    if format != "json":
        check_names_as_text(G, name)
    written = io.BytesIO()
    try:
        serialize(G, written)
        # networkx writes some graphs that it cannot read, such as those with control characters.
        read(format, written.getvalue())
    except (TypeError, ValueError, KeyError, nx.NetworkXError) as error:
        raise FormulaError(
            f"{name} cannot hold this graph; check its labels and attributes for control "
            f"characters and for values other than numbers and text ({error})"
        ) from error
    stream.write(written.getvalue())


def check_names_as_text(nodes: Collection[Node], holder: str) -> None:
    if len(set(map(str, nodes))) < len(nodes):
        raise FormulaError(f"{holder} holds labels as text, and two read the same")
    if not all(isinstance(node, str) for node in nodes):
        warn(f"{holder} holds labels as text, so they will be read back as strings")
