import drawn_edges
import networkx as nx
import numpy as np
import pictures
import pytest
from scipy.spatial.distance import pdist

import xorsat_nx as xs
import xorsat_viz as viz


def drawn_at(ax, G):
    points = ax.transData.inverted().transform(pictures.node_points(ax))
    return dict(zip(xs.variables(G) + xs.clauses(G), points, strict=True))


def test_layouts():
    G = xs.random_formula(60, 1.0, seed=1)
    pos, loose = viz.layout(G), set(nx.isolates(G))
    assert all(np.array_equal(pos[node], again) for node, again in viz.layout(G).items())
    assert max(pos[x][1] for x in loose) < min(pos[node][1] for node in set(G) - loose)
    assert pdist(list(pos.values())).min() > 0.05

    piece = xs.sparse.neighborhood(xs.sparse.random_formula(1000, 2.4, seed=1), 5, 2)
    pos = viz.layout(piece, kind="radial", center="x6")
    hops = nx.shortest_path_length(piece, "x6")
    steps = [np.hypot(*(pos[node] - pos["x6"])) / hops[node] for node in piece if node != "x6"]
    assert len(steps) > 10 and np.allclose(steps, steps[0])


def test_a_tseitin_formula_lies_on_its_graph():
    grid = nx.grid_2d_graph(3, 4)
    G = xs.tseitin_formula(grid)
    at = drawn_at(viz.draw(G, {node: node for node in grid}), G)
    assert all(np.allclose(at[node], node) for node in grid)
    assert all(np.allclose(at[x], np.mean(list(G[x]), axis=0)) for x in xs.variables(G))


@pytest.mark.parametrize(
    "graph", [nx.complete_graph(6), nx.petersen_graph(), nx.MultiGraph([(0, 1), (0, 1), (1, 2)])]
)
def test_variables_whose_middles_coincide_keep_apart(graph):
    ax = viz.draw(xs.tseitin_formula(graph), nx.circular_layout(graph))
    pictures.assert_tidy(ax)
    assert drawn_edges.through_foreign(drawn_edges.lines(ax), drawn_edges.shapes(ax)) == []


def test_a_pos_of_the_clauses_places_leaves_and_isolated_variables_too():
    G = xs.random_formula(12, m=4, seed=1)
    pos = nx.circular_layout(xs.clauses(G))
    assert pdist(list(drawn_at(viz.draw(G, pos), G).values())).min() > 0.2
    del pos["a2"]
    with pytest.raises(xs.FormulaError, match="no position for the node 'a2'"):
        viz.draw(G, pos)


@pytest.mark.parametrize("seed", range(6))
def test_a_radial_layout_spreads_each_circle_and_keeps_other_components_outside(seed):
    G = xs.random_formula(60, 1.2 + 0.3 * seed, seed=seed)
    center = max(xs.variables(G), key=lambda x: len(nx.node_connected_component(G, x)))
    pos = viz.layout(G, kind="radial", center=center)
    hops = nx.shortest_path_length(G, center)
    radius = {node: np.hypot(*(pos[node] - pos[center])) for node in G}
    step = radius[next(iter(G[center]))]
    assert all(radius[node] == pytest.approx(step * hops[node]) for node in hops)
    assert all(radius[node] > step * max(hops.values()) for node in G if node not in hops)
    # The most crowded circle allows no more than this.
    room = min(
        2 * d * np.sin(np.pi / max(list(hops.values()).count(d), 2)) for d in hops.values() if d
    )
    assert pdist([pos[node] for node in hops]).min() > 0.9 * step * min(room, 1)


@pytest.mark.parametrize(("n", "m", "seed"), [(40, 27, 15), (20, 14, 4)])
def test_a_cycle_is_an_empty_ring(n, m, seed):
    G = xs.random_formula(n, m=m, seed=seed)
    cycle = max((c for c in nx.cycle_basis(G) if len(c) <= 10), key=len)
    cycle = cycle if cycle[0] in xs.variables(G) else cycle[1:] + cycle[:1]
    pos = viz.layout(G, cycle=cycle)
    away = {node: complex(*(pos[node] - np.mean([pos[v] for v in cycle], axis=0))) for node in G}
    ring = np.array([away.pop(node) for node in cycle])
    assert abs(np.angle(ring / np.roll(ring, 1))) == pytest.approx(2 * np.pi / len(ring), rel=0.25)
    assert 0.8 * abs(ring).max() < abs(ring).min()
    assert abs(ring).max() < min(map(abs, away.values()))


@pytest.mark.parametrize(
    "G",
    [
        xs.tseitin_formula(nx.grid_2d_graph(4, 5)),
        xs.tseitin_formula(nx.path_graph(40)),
        xs.tseitin_formula(nx.path_graph(400)),
    ],
)
def test_a_grid_or_a_chain_keeps_its_shape(G):
    pos = viz.layout(G)
    lengths = [np.hypot(*(pos[u] - pos[v])) for u, v in G.edges]
    width, height = np.ptp(list(pos.values()), axis=0)
    assert max(lengths) < 1.6 * pdist(list(pos.values())).min() and 1 < width / height < 2


@pytest.mark.parametrize("d", [0.9, 2.4])
def test_a_large_formula_fills_the_page(d):
    points = np.array(list(viz.layout(xs.random_formula(800, d, seed=1)).values()))
    assert np.ptp(points, axis=0).prod() < 3 * len(points) * pdist(points).min() ** 2


@pytest.mark.parametrize("kind", ["force", "tanner", "radial"])
@pytest.mark.parametrize("clauses", [[], [[]], [[1]], [[1, 2], [1, 2]], [[1, 2], [4, 5], []]])
def test_the_smallest_formulas_get_distinct_points(kind, clauses):
    G = xs.from_clauses(clauses)
    pos = viz.layout(G, kind=kind)
    assert pos.keys() == set(G) and len({tuple(point) for point in pos.values()}) == len(G)
    assert all(np.abs(point).max() <= 1 for point in pos.values())
