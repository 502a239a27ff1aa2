"""The whole graph in a real browser, against the library's own values."""

from xml.etree import ElementTree

import networkx as nx
import pytest
from browser import (
    badges,
    drawn_edges,
    drawn_formula,
    drawn_names,
    edges_through_nodes,
    equations_of,
    first_set,
    legend,
    links,
    marker,
    ringed,
    rows,
    system_of,
    time_of,
)

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.style import palette, styles

pytestmark = pytest.mark.slow


def test_every_view_at_several_times(show, run, html):
    page = show(html)
    for t in (3, run.doomed_at - 1, run.doomed_at + 1, 20):
        while time_of(page) < t:
            page.keyboard.press("ArrowRight")
        H = first_set(run, t)
        bp = nx.get_node_attributes(xs.belief_propagation(H), "bp_marginal")
        wp = nx.get_node_attributes(xs.warning_propagation(H), "wp_mark")
        if t < run.doomed_at:
            exact = {x: f"{p:g}" for x, p in xs.exact_marginals(H).items() if p != 0.5}
        else:
            exact = {}  # without a solution, a fixed variable has no value
        heard = xs.belief_propagation(H)
        contradicted = {
            x: "?" for x in bp if {e["bp_to_variable"] for e in heard[x].values()} >= {0, 1}
        }
        assert bool(contradicted) == (t > run.doomed_at)
        earlier = {x: str(run.assignment[x]) for x in run.order[:t]}
        for view, expected in {
            "assignment": {s.variable: str(s.value) for s in run.steps if s.t <= t},
            "bp": {x: f"{p:g}" for x, p in bp.items() if p != 0.5} | contradicted,
            "wp": {x: mark for x, mark in wp.items() if mark != "u"},
            "exact": exact,
        }.items():
            page.click(f"[data-view={view}]")
            shown = {x: sign for x, sign in badges(page).items() if x in run.assignment}
            assert shown == earlier | expected, (t, view)
        page.click("[data-view=core]")
        blue = drawn_names(page, f"[stroke='{palette.BLUE}']")
        core = xs.two_core(run.formula_at(t))
        assert blue == [node for node in core if core[node]]  # 0 = 1 shows as violated
        times = xs.freezing_times(run.formula)
        counts = [
            sum(at <= t for at in each.values()) for each in (times.wp, times.exact, times.bp)
        ]
        assert page.locator(".readout").all_text_contents() == list(map(str, counts))
        page.click("[data-view=exact]")
        fixed = xs.null_variables(H)
        missed = [x for x in xs.variables(H) if x in fixed and bp[x] == 0.5]
        seen = [x for x in xs.variables(H) if bp[x] != 0.5]
        if t >= run.doomed_at:
            missed = seen = []
        assert ("No solution is left" in page.inner_text("#story")) == (t >= run.doomed_at)
        assert (styles.STYLES[styles.NO_SOLUTION].meaning in legend(page)) == (t >= run.doomed_at)
        assert ringed(page, styles.MISSED) == set(missed) - {run.order[t]}
        for section, expected in {
            "missed": missed,
            "seen": seen,
        }.items():
            assert links(page, section) == expected
            assert not expected or f"({len(expected)})" in page.inner_text(f"#{section} h3")
        assert links(page, "violated") == [a for a in xs.clauses(H) if not H[a]]
    assert page.locator(".limit").count() == 3


def test_clicking_a_variable_and_a_clause(show, run, html):
    page = show(html)
    step = next(s for s in run.steps if s.cause == "forced" and s.variable != run.order[s.t - 1])
    x, a = step.variable, step.clause
    page.fill("#time", str(step.t))
    marker(page, x).click()
    H = xs.warning_propagation(xs.belief_propagation(first_set(run, step.t)))
    keys = ["bp_to_variable", "bp_to_clause", "wp_to_variable", "wp_to_clause"]
    text = {0.0: "0", 0.5: "1/2", 1.0: "1", "n": "n", "f": "f", "u": "u"}
    assert rows(page, "messages")[1:] == [[b, *(text[e[k]] for k in keys)] for b, e in H[x].items()]
    assert rows(page, "states")[0] == ["BP messages", f"BP marginal {step.value}"]
    assert rows(page, "chain")[0][::2] == [a, f"{x} = {step.value}"]

    page.click("#back")
    marker(page, a).click()
    H, literals = (
        run.formula_at(step.t - 1),
        [f"¬{y}" if e["negated"] else y for y, e in run.formula[a].items()],
    )
    assert [cell for _, cell in rows(page, "equations")[:2]] == [
        f"{' ⊕ '.join(literals)} = 1",
        equations_of(H, [a])[a],
    ]


def test_the_panel_and_the_caption_speak_of_the_formula_of_the_view(show, run, html):
    t = run.conflicts[0].t
    G = run.formula
    for view in ("assignment", "bp", "wp", "core", "exact"):
        is_ahead = view in ("bp", "wp", "exact")
        H = first_set(run, t) if is_ahead else run.formula_at(t)
        page = show(html, f"#t={t}&view={view}")
        left = page.evaluate("""() => clauses.map(({node}) => {
          change({node});
          return [data.names[node], byId("equations").rows[1].cells[1].textContent];
        })""")
        assert dict(left) == equations_of(H, xs.clauses(G))
        page.keyboard.press("Escape")
        assert links(page, "violated") == ([] if is_ahead else ["a24"])
        assert ("a24" in page.inner_text("#caption")) != is_ahead
        page.fill("#find", "x16")
        page.keyboard.press("Enter")
        assert ("substitutes it only from t = 16" in page.inner_text("#details")) == is_ahead


def test_playing_moving_finding_and_saving(show, run, html):
    page = show(html)
    page.keyboard.press(" ")
    page.wait_for_selector("#clock:text('t = 2 of')")
    page.click("#play")
    assert page.inner_text("#play") == "Play"
    page.keyboard.press("End")
    assert time_of(page) == 40

    x1 = marker(page, "x1")
    start = x1.bounding_box()
    page.mouse.move(30, 200)
    page.mouse.down()
    page.mouse.move(80, 230)
    page.mouse.up()
    assert x1.bounding_box()["x"] == pytest.approx(start["x"] + 50, abs=1)
    page.keyboard.press("+")
    assert x1.bounding_box()["width"] > 1.3 * start["width"]

    page.keyboard.press("/")
    page.keyboard.type("A12\n")
    assert page.inner_text("#details h2") == "Clause a12"
    with page.expect_download() as download:
        page.click("#save")
    picture = ElementTree.parse(download.value.path()).getroot()
    assert {*run.formula, "violated"} <= {text.text for text in picture.findall(".//{*}text")}


def test_names_stay_text_and_several_pages_share_a_notebook(show, run):
    name = "</script><img src=x onerror=console.log(1)>{{data}}\"'&amp;"
    odd = viz.explore(nx.relabel_nodes(xs.from_clauses([[1, 2]]), {"x1": name}), title=name)
    page = show("<meta charset=utf-8>" + odd._repr_html_() + viz.explore(run)._repr_html_())
    one, two = (page.frame_locator(f"iframe >> nth={i}") for i in (0, 1))
    one.locator("[data-node='0']").click()
    two.locator("#forward").click()
    assert one.locator("h1").inner_text() == name
    assert one.locator("#details h2").inner_text() == f"Variable {name}"
    assert [each.locator("#clock").inner_text() for each in (one, two)] == [
        "t = 0 of 2",
        "t = 1 of 40",
    ]


@pytest.mark.parametrize("clauses", [[], [[]], [[1], [-1], [2, 3, 4]]])
def test_degenerate_formulas_open(show, clauses):
    page = show(viz.explore(xs.from_clauses(clauses)).html)
    for key in ("6", "End", "5", "Shift+ArrowLeft", "2", " "):
        page.keyboard.press(key)
    assert page.locator("#marks .conflict").count() == bool(clauses)


def test_the_formula_can_be_read_back_and_no_edge_meets_a_foreign_node(show):
    for seed, kind in enumerate(["force", "radial", "tanner"]):
        G = xs.random_formula(14, m=12, seed=seed)
        for a in xs.clauses(G)[::3]:
            G.nodes[a]["parity"] = 0
        page = show(viz.explore(G, pos=viz.layout(G, kind=kind) if seed else None).html)
        assert drawn_formula(page) == system_of(G, xs.clauses(G))
        assert edges_through_nodes(page) == []
    assert legend(page) == ["unassigned", "clause", "right-hand side 1"]
    assert page.locator("#graph [stroke-dasharray]").count() == 0


def test_corners_follow_the_substitution(show, run, html):
    for view, H in (("bp", first_set(run, 7)), ("assignment", run.formula_at(7))):
        shown = drawn_formula(show(html, f"#t=7&view={view}"))
        assert {a: shown[a][1] for a in xs.clauses(H)} == {a: xs.rhs(H, a) for a in xs.clauses(H)}
        assert any(xs.rhs(H, a) != xs.rhs(run.formula, a) for a in xs.clauses(H))


def test_the_page_names_the_rule_and_says_when_bpgd_follows_ucp(show):
    F = xs.sparse.random_formula(12, m=14, seed=1)
    run = xs.sparse.bpgd(F, order="peeling", seed=1)
    page = show(viz.explore(run).html)
    assert page.inner_text("#subtitle").startswith("BP Guided Decimation, peeling order")
    assert "steps are UCP's" in page.inner_text("#story")
    run = xs.bpgd(xs.from_sparse(F), order="peeling", seed=1)
    assert not run.success
    assert "UCP's" not in show(viz.explore(run).html).inner_text("#story")


def test_the_edges_of_a_selected_node_stand_out_even_if_they_are_spent(show, run, html):
    page = show(html, "#t=40")
    marker(page, "x16").click()
    own = {(x, a) for x, a, *_ in drawn_edges(page, "#selection")}
    assert own == set(run.formula.edges("x16"))
    assert page.get_attribute("#selection path", "stroke") == palette.INK


def test_the_caption_tells_each_free_choice(show, run, html):
    page = show(html)
    for step in [step for step in run.steps if step.cause == "free"][:9]:
        page.fill("#time", str(step.t))
        caption = page.inner_text("#caption")
        assert f"{step.variable} = {step.value}" in caption.splitlines()[0]
        assert ("fatal" in caption) == (step.t == run.doomed_at)
        assert ("Conflict" in caption) == (step.t == run.conflicts[0].t)
    assert f"lost in iteration {run.doomed_at}," in page.inner_text("#outcome")


def test_no_badge_touches_its_label(show, html):
    # For each node, how far the badge's outline is from the box around the label's ink.
    gaps = show(html).evaluate("""() => {
      const ruler = document.createElement("canvas").getContext("2d");
      const labels = [...document.querySelectorAll(".lettering > text")];
      return [...document.querySelectorAll("[data-badge]")].map((badge, i) => {
        const number = (element, name) => Number(element.getAttribute(name));
        const label = labels[i];
        const size = number(label, "font-size");
        ruler.font = `100px ${getComputedStyle(label).fontFamily}`;
        const ink = ruler.measureText(label.textContent);
        const right = number(label, "x") + size * ink.width / 200;
        const baseline = number(label, "y") + size * parseFloat(label.getAttribute("dy"));
        const top = baseline - size * ink.actualBoundingBoxAscent / 100;
        const {e: x, f: y} = badge.transform.baseVal[0].matrix;
        const circle = badge.firstChild;
        const radius = number(circle, "r") + number(circle, "stroke-width") / 2;
        return Math.hypot(Math.max(0, x - right), Math.max(0, top - y)) - radius;
      });
    }""")
    assert len(gaps) == 40 + 27
    assert min(gaps) > 0
