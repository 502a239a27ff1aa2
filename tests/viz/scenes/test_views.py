"""One definition of a view reaches stills, movies, the page and the commands."""

import re

import interface
import numpy as np
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.scenes import views
from xorsat_viz.scenes.scene import plain_scene
from xorsat_viz.scenes.view import View, count
from xorsat_viz.style import styles


class Pairs(View):
    name = "pairs"
    title = "Clauses of two"

    def scene(self, graph):
        scene = plain_scene(graph)
        scene.nodes[scene.n :][np.diff(graph.system.indptr) == 2] = styles.PAIR
        return scene

    def summary(self, scene, drawn):
        return f"Pairs: {count(scene, drawn, styles.PAIR)}"


def test_a_new_view_needs_only_its_definition(monkeypatch):
    for table in (views.VIEWS, views.FORMULA_VIEWS, views.RUN_VIEWS):
        monkeypatch.setitem(table, "pairs", Pairs())
    G = xs.from_clauses([[1, 2, 3], [1, 3, 4], [4, 5]])
    run = xs.unit_clause_propagation(G, seed=1)
    assert viz.draw(G, show="pairs").get_title() == "Pairs: 1"
    assert viz.draw(run, t=1, show="pairs").get_title().endswith("Pairs: 3")
    assert any("Pairs: 3" in caption for caption in viz.animate(run, show="pairs").captions)
    assert "Clauses of two" in viz.explore(run).html
    flags = interface.flags()
    assert "pairs" in flags["draw --show"] and "pairs" in flags["animate --show"]


@pytest.mark.parametrize("of_run", [False, True])
def test_the_title_of_a_neighbourhood_counts_only_what_is_drawn(of_run):
    # BP misses x1 and x4, which lie in different components.
    G = xs.from_clauses([[1, 2, 3], [2, 3], [4, 5, 6], [5, 6], [7, 8]])
    subject, options = (xs.bpgd(G, seed=1), {"t": 0}) if of_run else (G, {})

    def counts(around):
        title = viz.draw(subject, show="exact", around=around, **options).get_title()
        return re.findall(r"\d+", title.split("\n")[-1])

    assert counts(None) == ["2", "2"]
    assert counts("x1") == ["1", "1"]
    assert counts("x7") == ["0"]
