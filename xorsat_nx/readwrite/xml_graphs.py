"""What GraphML and GEXF share: networkx's readers skip or merge some of what a file says."""

import re

import networkx as nx

from ..utils.errors import FormulaError

_DECLARATION = re.compile(r"\A\s*(<\?xml[^>]*\?>)?")
_COMMENT_OR_DATA = re.compile(r"<!--.*?-->|<!\[CDATA\[.*?\]\]>", re.DOTALL)


def plain_xml(text: str) -> str:
    """The text without its declaration, whose encoding has been undone."""
    if "<!ENTITY" in text:
        raise FormulaError("the XML defines entities, which can expand without end; remove them")
    return _DECLARATION.sub("", text)


def check_counts(text: str, G: nx.Graph, graphs: int) -> None:
    if graphs > 1:
        raise FormulaError(f"it holds {graphs:,} graphs; save the formula alone")
    text = _COMMENT_OR_DATA.sub("", text)
    for tag, found in (("node", len(G)), ("edge", G.number_of_edges())):
        listed = len(re.findall(rf"<{tag}\s", text))
        if listed > found:
            raise FormulaError(
                f"it lists {listed:,} {tag}s, but the graph has {found:,}; "
                "one is listed twice, or inside a nested graph"
            )


def apply_defaults(G: nx.Graph) -> nx.Graph:
    """networkx hands over a file's default values without applying them."""
    for default, items in (("node_default", G.nodes), ("edge_default", G.edges)):
        for key, value in G.graph.pop(default, {}).items():
            for data in items.values():
                data.setdefault(key, value)
    return G
