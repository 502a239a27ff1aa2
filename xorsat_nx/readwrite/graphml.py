"""GraphML, through networkx."""

import io
from typing import IO, Any
from xml.etree.ElementTree import Element

import networkx as nx

from .xml_graphs import apply_defaults, check_counts, plain_xml

NAME = "GraphML"


class _Reader(nx.GraphMLReader):  # type: ignore[misc]
    """Follows the standard where networkx warns or loses a default value."""

    def find_graphml_keys(self, graph_element: Element) -> Any:
        for key in graph_element.findall(f"{{{self.NS_GRAPHML}}}key"):
            key.attrib.setdefault("attr.type", "string")
            if key.get("for", "all") == "all":
                key.set("for", "edge" if key.get("attr.name") == "negated" else "node")
        return super().find_graphml_keys(graph_element)


def read(text: str) -> nx.Graph:
    text = plain_xml(text).replace("<graphml>", f'<graphml xmlns="{_Reader.NS_GRAPHML}">', 1)
    graphs = list(_Reader()(path=io.BytesIO(text.encode())))
    if not graphs:
        raise nx.NetworkXError("it holds no graph")
    check_counts(text, graphs[0], len(graphs))
    return apply_defaults(graphs[0])


def write(G: nx.Graph, stream: IO[bytes]) -> None:
    nx.write_graphml_xml(G, stream)
