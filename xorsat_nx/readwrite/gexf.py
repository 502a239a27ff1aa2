"""GEXF, through networkx."""

import io
import re
from typing import IO

import networkx as nx

from .xml_graphs import apply_defaults, check_counts, plain_xml

NAME = "GEXF"


def read(text: str) -> nx.Graph:
    text = plain_xml(text)
    G = nx.read_gexf(io.BytesIO(text.encode()))
    check_counts(text, G, len(re.findall(r"<graph[\s>]", text)))
    apply_defaults(G)
    G.graph.pop("mode", None)  # like the labels and ids, the format's own bookkeeping
    for node, data in G.nodes(data=True):
        if data.get("label") in (node, None):
            data.pop("label", None)
    for _, _, data in G.edges(data=True):
        data.pop("id", None)
    return G


def write(G: nx.Graph, stream: IO[bytes]) -> None:
    nx.write_gexf(G, stream)
