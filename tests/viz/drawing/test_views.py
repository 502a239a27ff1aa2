"""The formula, the states and the title are read from each view and compared with brute force."""

from itertools import islice

import diagrams
import networkx as nx
import numpy as np
import oracles
import pictures
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import xorsat_nx as xs
import xorsat_viz as viz


def decimated(seed, planted=True):
    G = xs.random_formula(12, m=10, planted=planted, seed=seed)
    values = xs.solve(G) or dict.fromkeys(xs.variables(G), 1)
    return xs.substitute(G, {x: values[x] for x in xs.variables(G)[:3]})


FORMULAS = [decimated(seed) for seed in (0, 3, 4, 7)]


def draw(G, **options):
    figure = FigureCanvasAgg(Figure()).figure
    return viz.draw(G, options.pop("pos", nx.circular_layout(G)), figure.add_subplot(), **options)


def states(ax, G):
    """The legend's line for each variable."""
    lines = pictures.meanings(ax, "variables")
    return {x: line for x, (line, *_) in zip(xs.variables(G), lines, strict=True)}


def fixed_point(rounds):
    return next(islice(rounds, 40, None))


@pytest.mark.parametrize("G", [*FORMULAS, xs.from_clauses([[1, -2], [], [-3]], [0, 1, 0])])
def test_the_formula_can_be_read_back_as_it_was_written(G):
    ax, n, m = draw(G, negations=True), len(xs.variables(G)), len(xs.clauses(G))
    names, odd = [text.get_text() for text in ax.texts], pictures.nodes_under(ax, "parities")
    read = nx.Graph()
    read.add_nodes_from(names[:n], bipartite=0)
    for a in range(n, n + m):
        read.add_node(names[a], bipartite=1, parity=int(a in odd))
    for (x, a), edge in pictures.edges(ax).items():
        read.add_edge(names[x], names[a], negated=edge.dashed)
    assert nx.utils.graphs_equal(read, nx.compose(read, G)) and len(read.edges) == len(G.edges)
    assert ax.get_title() == f"{n} variables, {m} clauses"
    assert pictures.legend(ax) == ["variable", "clause", "literals sum to 1", "negated literal"]


@pytest.mark.parametrize("G", FORMULAS)
def test_by_default_a_drawing_reads_as_the_equations_of_the_formula(G):
    drawn = diagrams.nodes(draw(G))
    read = [({drawn[i].name for i in a.edges}, a.parity) for a in drawn if a.is_clause]
    assert read == [diagrams.parsed(text) or (set(), 1) for text in xs.equations(G)]


@pytest.mark.parametrize("view", ["plain", "bp", "core"])
def test_formulas_that_differ_in_one_parity_differ_in_their_pixels(view):
    def pixels(parities):
        G = xs.from_clauses([[1, 2], [2, 3], [3, 1]], parities)
        figure = draw(G, show=view, legend=False, title="").figure
        figure.canvas.draw()
        return np.array(figure.canvas.buffer_rgba(), int)

    assert (np.abs(pixels([1, 1, 1]) - pixels([0, 1, 1])).max(axis=2) > 80).sum() > 30


@pytest.mark.parametrize("G", FORMULAS)
@pytest.mark.parametrize("view", ["bp", "wp"])
def test_messages_and_verdicts_are_those_of_the_paper(G, view):
    to_clause, to_variable, verdicts = fixed_point(getattr(oracles, f"{view}_rounds")(G))
    ax, nodes = draw(G, show=view), xs.variables(G) + xs.clauses(G)
    says = pictures.line_meanings(ax)
    drawn = {(nodes[x], nodes[a]): e.colors for (x, a), e in pictures.edges(ax).items()}
    assert {edge: (says[near], says[far]) for edge, (near, far) in drawn.items()} == {
        edge: (f"message {to_clause[edge]}", f"message {to_variable[edge]}") for edge in to_clause
    }
    if view == "bp":
        assert states(ax, G) == {x: f"BP marginal {p}" for x, p in verdicts.items()}
        known = sum(p != oracles.HALF for p in verdicts.values())
        assert ax.get_title() == f"Belief Propagation: {known} of 9 variables seen to be fixed"
    else:
        assert {x: line.split()[1] for x, line in states(ax, G).items()} == verdicts
        counts = [list(verdicts.values()).count(mark) for mark in "nfu"]
        title = "Warning Propagation: {} null, {} frozen, {} uniform"
        assert ax.get_title() == title.format(*counts)


def test_the_exact_view_names_each_value_and_counts_what_bp_misses():
    counts = set()
    for G in FORMULAS:
        solutions, marginals = oracles.solutions(G), fixed_point(oracles.bp_rounds(G))[2]
        fixed = {x: solutions[0][x] for x in marginals if len({s[x] for s in solutions}) == 1}
        missed = {x for x in fixed if marginals[x] == oracles.HALF}
        ax, expected = draw(G, show="exact"), dict.fromkeys(marginals, "not fixed")
        for x, value in fixed.items():
            expected[x] = f"fixed to {value}"
        assert states(ax, G) == expected
        assert {xs.variables(G)[x] for x in pictures.nodes_under(ax, "halos")} == missed
        assert {xs.variables(G)[x] for x in pictures.nodes_under(ax, "signs")} == set(fixed)
        if len(fixed) > 1:
            title = f"Exact marginals: {len(fixed)} variables fixed, BP misses {len(missed)}"
            assert ax.get_title() == title
            counts.add((len(fixed), len(missed)))
    assert any(0 < missed < fixed for fixed, missed in counts)


def test_the_clauses_that_are_said_to_contradict_each_other_do():
    G = xs.from_clauses([[1, 2, 3], [1, 2], [3, 4], [4], [4, 5, -6]], [1, 1, 0, 1, 1])
    ax = draw(G, show="exact")
    lines = zip(xs.clauses(G), pictures.meanings(ax, "clauses"), strict=True)
    lit = [a for a, own in lines if own == ["clauses that sum to 0 = 1"]]
    assert not oracles.solutions(G.subgraph([*xs.variables(G), *lit]))
    assert ax.get_title() == f"No solution: {len(lit)} clauses sum to 0 = 1" and len(lit) == 4
    null = {x for x, line in states(ax, G).items() if line.startswith("fixed")}
    assert null == oracles.null_variables(G)


@pytest.mark.parametrize("G", FORMULAS)
def test_the_core_view_shows_and_counts_the_core(G):
    ax, core = draw(G, show="core"), oracles.core(G)
    lines = pictures.meanings(ax, "variables") + pictures.meanings(ax, "clauses")
    nodes = zip(xs.variables(G) + xs.clauses(G), lines, strict=True)
    assert {node for node, own in nodes if own[-1].endswith("in the 2-core")} == core
    n, m = (len(core.intersection(side)) for side in (xs.variables(G), xs.clauses(G)))
    title = f"The 2-core: {n} of 9 variables, {m} of {len(xs.clauses(G))} clauses"
    assert ax.get_title() == (title if core else "The 2-core is empty")


@pytest.mark.parametrize(
    ("clauses", "title"),
    [
        ([[1, 2], [2, 3], [3, -1]], "No toxic cycle"),
        ([[1, 2], [2, 3], [3, 1], [3, 4]], "A toxic cycle of length 3"),
        ([[1, 2], [2, 3], [3, 1], [4, 5], [4, -5]], "5 clauses lie on toxic cycles"),
    ],
)
def test_the_toxic_view_counts_the_clauses_on_toxic_cycles(clauses, title):
    assert draw(xs.from_clauses(clauses), show="toxic").get_title() == title


@pytest.mark.parametrize(
    ("view", "count"),
    [
        ("plain", "3 variables, 1 clause"),
        ("bp", "Belief Propagation: 1 of 3 variables seen to be fixed"),
        ("wp", "Warning Propagation: 1 null, 0 frozen, 2 uniform"),
        ("exact", "Exact marginals: 1 variable fixed, BP misses 0"),
        ("core", "The 2-core: 1 of 3 variables, 0 of 1 clause"),
    ],
)
def test_the_title_of_a_neighbourhood_counts_what_is_drawn(view, count):
    G = xs.from_clauses([[1, 2, 3], [1], [1, 6], [6], [3, 4, 5]], [1, 1, 0, 1, 1])
    ax = draw(G, pos=None, around="x2", depth=1, show=view)
    assert ax.get_title().split("\n") == ["Around x2, within the whole formula", count]


def test_each_node_of_a_radial_drawing_lies_on_the_ring_of_its_distance():
    G = xs.random_formula(200, 2.7, seed=1)
    ax, hops = draw(G, pos=None, around="x2"), nx.shortest_path_length(G, "x2")
    assert len(ax.patches) == 4 and "same distance from x2" in pictures.legend(ax)
    for text in ax.texts:
        far = np.hypot(*np.subtract(text.get_position(), ax.patches[0].center))
        rings = [i for i, ring in enumerate(ax.patches, 1) if 0 < ring.a - far < ring.width]
        assert rings == ([] if text.get_text() == "x2" else [hops[text.get_text()]])
