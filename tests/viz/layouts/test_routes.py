import numpy as np
import pytest
from scipy.spatial import KDTree

from xorsat_viz.layouts.routes import MAX_ROUTED, route_edges


def least_gap(line, points, radii):
    """How far the line stays outside the discs, judged from many points along it."""
    shares = np.linspace(0, 1, 2000 // len(line))[:, None, None]
    samples = (line[:-1] + shares * np.diff(line, axis=0)).reshape(-1, 2)
    return (KDTree(samples).query(points)[0] - radii).min()


@pytest.mark.parametrize("seed", range(10))
def test_an_edge_bends_exactly_if_a_disc_is_in_its_way_and_then_clears_all(seed):
    rng = np.random.default_rng(seed)
    points = rng.random((40, 2)) * 10.0 ** rng.integers(-3, 4)
    edges = np.column_stack([rng.integers(0, 20, 30), rng.integers(20, 40, 30)])
    radii = 0.45 * KDTree(points).query(points, 2)[0][:, 1]
    routes = route_edges(points, edges, radii)
    assert not routes.blocked.any() and routes.bent.any()
    for ends, line, is_bent in zip(edges, routes.lines, routes.bent, strict=True):
        others = np.delete(points, ends, axis=0), np.delete(radii, ends)
        assert np.array_equal(line[[0, -1]], points[ends])
        assert least_gap(line, *others) >= 0
        assert is_bent == (least_gap(points[ends], *others) < 0)


def test_an_edge_goes_around_overlapping_discs():
    points = np.array([[0, 0], [12, 0], [6, 0.9], [6, -0.9], [0, 8], [0, -8]])
    routes = route_edges(points, np.array([[0, 1]]), 1)
    assert not routes.blocked[0] and least_gap(routes.lines[0], points[2:], 1) >= 0


def test_edges_without_a_way_are_reported():
    edge = np.array([[0, 1]])
    assert route_edges(np.array([[0, 0], [9, 0], [0.5, 0]]), edge, 1).blocked[0]
    row = np.column_stack([np.roll(np.arange(MAX_ROUTED + 1.0), 1), np.zeros(MAX_ROUTED + 1)])
    routes = route_edges(row, np.array([[0, 1], [1, 2]]), 0.3)
    assert routes.blocked.tolist() == [True, False] and not routes.bent.any()
