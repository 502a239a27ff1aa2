"""Reading the picture of a proof back, and comparing it with a formula."""

import re
from collections import namedtuple

import matplotlib.pyplot as plt
import numpy as np
import pictures
from matplotlib.text import Text

import xorsat_nx as xs

# `edges` holds the numbers of the neighbours, and a node without a label has the name None.
Drawn = namedtuple("Drawn", "name is_clause meaning halo parity edges")
COLUMN, SLIDE = (3.4, 3), (13.3, 7.5)
SLIDE_STYLE = {"font.family": "serif", "font.size": 20}


def axes(size):
    return None if size is None else plt.subplots(figsize=size, layout="constrained")[1]


def written(ax):
    return [text.get_text() for text in pictures.texts(ax)]


def parsed(text):
    """The variables of an equation and their sum, with the signs moved to the right-hand side."""
    if match := re.fullmatch(r"(¬?x\d+(?: ⊕ ¬?x\d+)*) = ([01])", text):
        return frozenset(re.findall(r"x\d+", text)), (int(match[2]) + text.count("¬")) % 2
    return None


def equations(ax):
    return list(filter(None, map(parsed, written(ax))))


def equation_of(G, a):
    return frozenset(G[a]), xs.rhs(G, a)


def total(equations):
    variables, value = frozenset(), 0
    for left, right in equations:
        variables, value = variables ^ left, value ^ right
    return variables, value


def nodes(ax):
    """Each marker, as the artists and the legend tell it."""
    if not pictures.collections(ax, "variables"):
        return []
    points, edges = pictures.node_points(ax), pictures.edges(ax)
    assert not any(edge.dashed for edge in edges.values())
    n, odd = len(pictures.markers(ax, "variables")[0]), pictures.nodes_under(ax, "parities")
    meanings = pictures.meanings(ax, "variables") + pictures.meanings(ax, "clauses")
    labels = [text for text in pictures.texts(ax) if text.get_clip_on()]
    names = {tuple(ax.transData.transform(t.get_position()).round(3)): t.get_text() for t in labels}
    places = map(tuple, pictures.markers(ax, "halos")[0].round(3))
    halos = {at: line for at, (line,) in zip(places, pictures.meanings(ax, "halos"), strict=True)}
    return [
        Drawn(
            names.get(tuple(at)),
            i >= n,
            meaning,
            halos.get(tuple(at)),
            int(i in odd),
            {sum(ends) - i for ends in edges if i in ends},
        )
        for i, (at, (meaning,)) in enumerate(zip(points.round(3), meanings, strict=True))
    ]


def assert_clauses_are_those_of(G, values, ax):
    """Edges and corners give each clause of G, with the earlier values substituted."""
    drawn = nodes(ax)
    for clause in (node for node in drawn if node.is_clause and node.name in G):
        a, neighbors = clause.name, [drawn[i] for i in clause.edges]
        assert {node.name for node in neighbors} <= set(G[a])
        left = {node.name for node in neighbors}
        hidden = sum(values[x] for x in G[a] if x not in left)
        assert clause.parity == (xs.rhs(G, a) + hidden) % 2


def assert_squares_give_their_equations(ax):
    """Its neighbours and its corner give a square's equation. If they break it, it is violated."""
    drawn = nodes(ax)
    for square in (node for node in drawn if node.is_clause):
        neighbors = [drawn[i] for i in square.edges]
        # The path to a compact ring has no equations.
        if square.meaning not in ("clause", "sum of clauses") or "their sum" in written(ax):
            assert ({node.name for node in neighbors}, square.parity) in equations(ax)
        if all(node.meaning.startswith("set to") for node in neighbors):
            total = sum(int(node.meaning[-1]) for node in neighbors)
            assert (square.meaning == "violated") == (total % 2 != square.parity)


def substituted(ax):
    """For each equation of a ring, the values that are written under it."""
    found = []
    for text in written(ax):
        if parsed(text):
            found.append((parsed(text), {}))
        elif match := re.fullmatch(r"(?:with|and) (x\d+) = (\d)", text):
            found[-1][1][match[1]] = int(match[2])
    return found


def assert_origins_are_true(values, ax):
    for text in written(ax):
        assert "¬" not in text
        if text.startswith("with "):
            assert all(values[x] == int(v) for x, v in re.findall(r"(x\d+) = (\d)", text))


def assert_legible(ax):
    """It is tidy, no text is under 6 points, and no edge meets a foreign marker or a note."""
    pictures.assert_swatches_differ(ax)
    if pictures.collections(ax, "variables"):
        _assert_clear_edges(ax)
    shown = [*pictures.texts(ax), ax.title, *ax.get_legend().findobj(Text)]
    assert min(text.get_fontsize() for text in shown) >= 6


def _assert_clear_edges(ax):
    pictures.assert_tidy(ax)
    (_, circles), (_, squares) = (pictures.markers(ax, name) for name in ("variables", "clauses"))
    points, radii = pictures.node_points(ax), np.append(circles / 2, squares / 2**0.5)
    level = [text for text in pictures.texts(ax) if not text.get_rotation()]
    boxes = [text.get_window_extent().padded(-1) for text in level if " " in text.get_text()]
    for ends, edge in pictures.edges(ax).items() if len(points) <= 300 else ():
        along = np.linspace(edge.line[:-1], edge.line[1:], 60).reshape(-1, 2)
        distances = np.linalg.norm(along[:, None] - points, axis=2).min(axis=0)
        assert (np.delete(distances - radii, ends) > 0).all()
        assert not any(box.count_contains(along) for box in boxes)
