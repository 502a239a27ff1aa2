"""The view "cascades" in a real browser, read back from the pixels of its canvas."""

from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from browser import PHONE, data_of, drawn_names, legend, time_of

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.layouts.cascades import forest_layout
from xorsat_viz.scenes.cascades import Cascades
from xorsat_viz.style import palette, styles
from xorsat_viz.style.dark import on_dark

pytestmark = pytest.mark.slow

COLORS = """points => {
  const canvas = document.getElementById("dots");
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0); // Chromium warns if one canvas is read many times
  const {data} = copy.getImageData(0, 0, canvas.width, canvas.height);
  return points.map(([x, y]) => {
    const at = 4 * (canvas.width * Math.floor(y) + Math.floor(x));
    const digits = [...data.slice(at, at + 3)].map(byte => byte.toString(16).padStart(2, "0"));
    return data[at + 3] == 255 ? `#${digits.join("")}` : data[at + 3] ? "partly" : null;
  });
}"""


@pytest.fixture(scope="module")
def cascades():
    """A run with a WP jump, a fatal choice, a toxic cycle and conflicts, in a random order."""
    for seed in range(100):
        F = xs.sparse.random_formula(320, 2.3, seed=seed)
        run = xs.sparse.unit_clause_propagation(F, order="random", seed=seed)
        if run.first_toxic_cycle and run.doomed_at + 3 < run.conflict_times[0]:
            return Cascades(run)
    raise AssertionError("no such run")


@pytest.fixture(scope="module")
def html(cascades):
    return viz.explore(cascades.replay.run).html


def opened(show, html, address="", **device):
    page = show(html, address, **device)
    page.wait_for_selector("#legend li")
    return page


def places(page, cascades):
    """Where the layout's points are in the pane."""
    camera = "g => { const {a, e, f} = g.transform.baseVal.consolidate().matrix; return [a, e, f] }"
    scale, *shift = page.eval_on_selector("#graph > g", camera)
    points = (
        forest_layout(cascades.parents, cascades.order)
        * [1, -1]
        * page.evaluate("data.forest.spacing")
    )
    return np.rint(points) * scale + shift


def meanings(scene):
    return {styles.STYLES[style].meaning for style in scene.styles_used()}


def point_at(page, place):
    pane = page.locator("#graph").bounding_box()
    return pane["x"] + place[0], pane["y"] + place[1]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_dots_and_edges_have_the_states_of_the_freezing_times(show, html, cascades, scheme):
    run = cascades.replay.run
    frozen = xs.sparse.freezing_times(run.formula, order=run.order)
    page = opened(show, html, color_scheme=scheme)
    assert page.inner_text("#views [aria-pressed=true]") == "Cascades"
    at = places(page, cascades)
    shade = on_dark if scheme == "dark" else str
    fills = [shade(styles.STYLES[dot].fill) for dot in styles.DOTS]
    seen = set()
    for t in range(0, run.doomed_at, 3):
        page.fill("#time", str(t))
        rules = [frozen.bp < t, frozen.bp == t, frozen.exact <= t, frozen.wp <= t, True]
        states = np.select(rules, range(5))
        assert page.evaluate(COLORS, at.tolist()) == [fills[state] for state in states]
        assert set(legend(page)) == meanings(cascades.scene(t))
        seen.update(states.tolist())

        children = np.flatnonzero(cascades.parents != np.arange(len(at)))
        middles = (at[children] + at[cascades.parents[children]]) / 2
        is_inked = np.array(
            [color is not None for color in page.evaluate(COLORS, middles.tolist())]
        )
        is_joined = cascades.joined_at[children] <= t
        # A few edges that are still to come pass through another dot or edge.
        assert is_inked[is_joined].all() and is_inked[~is_joined].mean() < 0.2
    assert len(seen) == 5


def test_the_marks_are_those_of_the_still(show, html, cascades):
    run = cascades.replay.run
    page = opened(show, html)
    at = places(page, cascades)
    formed = run.first_toxic_cycle[0]
    for t in (run.doomed_at - 1, run.doomed_at, formed - 1, formed, run.conflict_times[0], 320):
        page.fill("#time", str(t))
        scene = cascades.scene(t)
        assert set(legend(page)) == meanings(scene)
        if scene.loop:
            loop = [x for x in scene.loop if scene.halos[x] == -1]
            assert palette.VERMILLION in page.evaluate(COLORS, at[loop].tolist())
    for mark in (styles.FATAL_DOT, styles.CONFLICT):
        beside_sign = at[scene.halos == mark][0] - [5, 0]
        assert page.evaluate(COLORS, [beside_sign.tolist()]) == [styles.STYLES[mark].fill]


def test_pointing_at_a_dot_gives_its_name_and_times_at_any_zoom(show, html, cascades):
    run = cascades.replay.run
    frozen = xs.sparse.freezing_times(run.formula, order=run.order)
    x = int(np.flatnonzero((frozen.wp < frozen.exact) & (frozen.exact < frozen.bp))[0])
    page = opened(show, html)
    before = places(page, cascades)
    page.mouse.move(*point_at(page, before[x]))
    page.mouse.wheel(0, -300)
    page.mouse.down()
    page.mouse.move(*point_at(page, before[x] + [20, 10]))
    page.mouse.up()
    after = places(page, cascades)
    assert np.ptp(after[:, 0]) > 2 * np.ptp(before[:, 0])
    assert after[x] == pytest.approx(before[x] + [20, 10], abs=2)
    assert page.evaluate(COLORS, [after[x].tolist()]) != [None]
    name, *lines = page.inner_text("#tip").splitlines()
    assert name == f"x{x + 1}"
    times = [int(line.split("t = ")[1]) for line in lines]
    assert times == [frozen.wp[x], frozen.exact[x], frozen.bp[x]]
    page.mouse.move(5, 5)
    assert page.is_hidden("#tip")


def test_a_dot_leads_to_its_proof_and_its_neighbourhood(show, html, cascades):
    run = cascades.replay.run
    x = run.order[run.doomed_at - 1]
    page = opened(show, html, f"#t={run.doomed_at + 1}")
    place = point_at(page, places(page, cascades)[x])
    page.mouse.click(*place)
    assert page.inner_text("#story h2").startswith("Fatal choice") and page.is_hidden("#dots")
    page.click("#whole")
    assert page.is_visible("#dots") and time_of(page) == run.doomed_at + 1
    page.mouse.dblclick(*place)
    assert f"x{x + 1}" in drawn_names(page) and page.inner_text("#story h2") == f"Around x{x + 1}"
    page.click("#whole")
    page.click("#mode")
    assert len(drawn_names(page)) > 320  # a game needs the graph


def test_a_large_page_has_the_picture_for_a_finger_and_for_saving(show, monkeypatch, cascades):
    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_NODES", 0)
    html = viz.explore(cascades.replay.run).html
    page = opened(show, html, **PHONE)
    at = places(page, cascades)
    for x in (at[:, 0].argmin(), at[:, 0].argmax()):
        page.touchscreen.tap(*point_at(page, at[x]))
        assert page.inner_text("#tip b") == f"x{x + 1}"
        box = page.locator("#tip > div").bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= 390
    with page.expect_download() as download:
        page.click("#save")
    picture = ElementTree.parse(download.value.path()).getroot()
    assert picture.find("{*}image").get("href").startswith("data:image/png")


def test_a_small_formula_has_the_view_as_its_sixth(show):
    G = nx.relabel_nodes(xs.from_clauses([[1, 2], []]), {"x1": "<b>"})
    page = show(viz.explore(G).html, "#node=<b>")
    page.keyboard.press("6")
    page.wait_for_url(lambda url: "view=cascades" in url)
    assert page.inner_text("#tip b") == "<b>"


def test_positions_ask_for_the_graph_and_a_huge_run_keeps_its_chart(show, monkeypatch, cascades):
    run = cascades.replay.run
    pos = {node: divmod(i, 24) for i, node in enumerate(xs.from_sparse(run.formula))}
    assert data_of(viz.explore(run, pos=pos))["view"] == "assignment"
    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_NODES", 0)
    monkeypatch.setattr("xorsat_viz.explorer.data.MAX_VARIABLES", 0)
    page = show(viz.explore(run).html)
    page.click("#marks .fatal")
    page.click("#whole")
    assert page.is_visible("#pane #chart") and page.is_hidden("#dots")
