"""A graph file's explicit values come first, then its defaults, and then those of the model."""

import io
import itertools
import json
import warnings
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import xorsat_nx as xs

# Two clauses on one variable. A value of None is left out of the file.
NODES = {"x": 0, "a": 1, "b": 1}


def element(tag, value):
    return "" if value is None else tag.format(value)


def graphml(default_parity, default_sign, parity, sign, scope=('for="node"', 'for="edge"')):
    default = "<default>{}</default>"
    return f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
    <key id="s" for="node" attr.name="bipartite" attr.type="int"><default>1</default></key>
    <key id="p" {scope[0]} attr.name="parity" attr.type="int">
      {element(default, default_parity)}</key>
    <key id="n" {scope[1]} attr.name="negated" attr.type="boolean">
      {element(default, default_sign)}</key>
    <graph edgedefault="undirected">
      <node id="x"><data key="s">0</data></node>
      <node id="a">{element('<data key="p">{}</data>', parity)}</node><node id="b"/>
      <edge source="x" target="a">{element('<data key="n">{}</data>', sign)}</edge>
      <edge source="x" target="b"/>
    </graph></graphml>"""


def graphml_with_keys_for_all(*values):
    return graphml(*values, scope=('for="all"', ""))


def gexf(default_parity, default_sign, parity, sign):
    default = "<default>{}</default>"

    def value(key, given):
        return element(f'<attvalues><attvalue for="{key}" value="{{}}"/></attvalues>', given)

    return f"""<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">
    <graph defaultedgetype="undirected">
      <attributes class="node">
        <attribute id="s" title="bipartite" type="integer"><default>1</default></attribute>
        <attribute id="p" title="parity" type="integer">
          {element(default, default_parity)}</attribute></attributes>
      <attributes class="edge"><attribute id="n" title="negated" type="boolean">
          {element(default, default_sign)}</attribute></attributes>
      <nodes><node id="x">{value("s", 0)}</node>
        <node id="a">{value("p", parity)}</node><node id="b"/></nodes>
      <edges><edge id="0" source="x" target="a">{value("n", sign)}</edge>
        <edge id="1" source="x" target="b"/></edges>
    </graph></gexf>"""


def read(text):
    return xs.read_formula(io.StringIO(text))


def first_given(*values):
    return next(value for value in values if value is not None)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("written", [graphml, graphml_with_keys_for_all, gexf])
def test_defaults_fill_gaps_and_never_replace_a_value(written):
    parities, signs = (None, 0, 1), (None, "false", "true")
    for values in itertools.product(parities, signs, parities, signs):
        default_parity, default_sign, parity, sign = values
        a = first_given(parity, default_parity, 1) ^ (first_given(sign, default_sign, "") == "true")
        b = first_given(default_parity, 1) ^ (default_sign == "true")
        G = read(written(*values))
        assert dict(G.nodes(data="bipartite")) == NODES
        assert (xs.rhs(G, "a"), xs.rhs(G, "b"), xs.is_satisfiable(G)) == (a, b, a == b), values


@pytest.mark.parametrize("format", ["graphml", "gexf", "json"])
def test_defaults_that_networkx_left_on_a_graph_do_not_change_what_is_written(format):
    G = nx.parse_graphml(graphml(0, "true", 1, "false").replace('"b"/>', '"b"></node>', 1))
    nx.set_node_attributes(G, NODES, "bipartite")
    xs.write_formula(G, file := io.StringIO(), format=format)
    assert xs.to_sparse(read(file.getvalue())) == xs.to_sparse(G)


def node_link(**changes):
    nodes = [{"id": node, "bipartite": side} for node, side in NODES.items()]
    edges = [{"source": "x", "target": "a"}, {"source": "x", "target": "b"}]
    return json.dumps({"nodes": nodes, "edges": edges, **changes})


PLAIN = graphml(None, None, None, None)
EDGE, GRAPH = '<edge source="x" target="b"/>', PLAIN[PLAIN.index("<graph ") : -len("</graphml>")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace(EDGE, 2 * EDGE), r"listed twice.* xs\.from_bipartite"),
        (PLAIN.replace('<node id="b"/>', 2 * '<node id="b"/>'), "lists 4 nodes"),
        (PLAIN.replace(GRAPH, 2 * GRAPH), "2 graphs"),
        (PLAIN.replace("undirected", "directed"), "directed"),
        (node_link(edges=2 * [{"source": "x", "target": "a"}]), "listed twice"),
        (node_link(nodes=2 * [{"id": "x", "bipartite": 0}], edges=[]), "twice"),
        (node_link(links=[{"source": "x", "target": "a"}]), "both 'links' and 'edges'"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_networkx_would_merge_or_drop_is_refused(text, cause):
    with pytest.raises(xs.FormulaError, match=cause):
        read(text)


def test_a_parity_under_another_name_gets_a_warning():
    with pytest.warns(xs.FormulaWarning, match="'rhs' is not used"):
        read(graphml(None, None, 0, None).replace("parity", "rhs"))


def test_threads_read_without_touching_the_warning_filters(monkeypatch):
    untyped = PLAIN.replace("<graph ", '<key id="c" for="node" attr.name="colour"/><graph ')
    texts = [untyped, gexf(None, None, None, None), node_link()]
    for text in texts:  # a library may add filters when it is first imported
        read(text)
    with warnings.catch_warnings(action="error"), monkeypatch.context() as patch:
        filters = list(warnings.filters)
        patch.delattr(warnings, "catch_warnings")
        with ThreadPoolExecutor(4) as pool:
            assert all(list(G) == list(NODES) for G in pool.map(read, 10 * texts))
        assert warnings.filters == filters
