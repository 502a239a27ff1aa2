"""The page in a real browser, against the library's own values."""

import os
import shutil
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import given, settings
from strategies import experiments

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.random_formula(40, m=27, seed=15)
RUN = xs.unit_clause_propagation(G, seed=15)
QUIET = [
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--disable-quic", "--no-first-run",
]  # fmt: skip


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("no Chromium on PATH or in $CHROMIUM")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    """Opens HTML, and afterwards checks that it caused no error and no request."""
    page, trouble, path = browser.new_page(), [], tmp_path / "page.html"
    page.set_default_timeout(10_000)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error.message))
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def open_page(html):
        path.write_text(html, encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert trouble == []


def rows(page, table):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
    return page.eval_on_selector_all(f"#{table} tr", script)


def badges(page):
    """The badge of each variable that has one, read off the drawing."""
    script = "groups => groups.map(g => g.getAttribute('display') == 'none' ? '' : g.textContent)"
    signs = page.eval_on_selector_all("#graph g[transform][display]", script)
    return {x: sign for x, sign in zip(xs.variables(G), signs, strict=False) if sign}


def time_of(page):
    return int(page.input_value("#time"))


def click_node(page, node):
    page.click(f"[data-node='{list(G).index(node)}']")


def first(t):
    return xs.substitute(G, {x: RUN.assignment[x] for x in RUN.order[:t]})


def test_every_view_at_several_times(show):
    page = show(viz.explore(RUN).html)
    for t in (3, RUN.doomed_at - 1, RUN.doomed_at + 1, 20):
        while time_of(page) < t:
            page.keyboard.press("ArrowRight")
        H = first(t)
        bp = nx.get_node_attributes(xs.belief_propagation(H), "bp_marginal")
        wp = nx.get_node_attributes(xs.warning_propagation(H), "wp_mark")
        if t < RUN.doomed_at:
            exact = {x: f"{p:g}" for x, p in xs.exact_marginals(H).items() if p != 0.5}
        else:
            exact = {x: "!" if bp[x] == 0.5 else "n" for x in xs.null_variables(H)}
        for view, expected in {
            "assignment": {s.variable: str(s.value) for s in RUN.steps if s.t <= t},
            "bp": {x: f"{p:g}" for x, p in bp.items() if p != 0.5},
            "wp": {x: mark for x, mark in wp.items() if mark != "u"},
            "exact": exact,
        }.items():
            page.click(f"[data-view={view}]")
            assert badges(page) == expected, (t, view)
        page.click("[data-view=core]")
        blue = page.eval_on_selector_all(
            "[data-node][stroke='#0072b2']", "all => all.map(e => e.textContent)"
        )
        core = xs.two_core(RUN.formula_at(t))
        assert blue == [node for node in core if core[node]]  # 0 = 1 shows as violated
        times = xs.freezing_times(G)
        counts = [
            sum(at <= t for at in each.values()) for each in (times.wp, times.exact, times.bp)
        ]
        assert page.locator(".readout").all_text_contents() == list(map(str, counts))
    assert page.locator(".limit").count() == 3


def test_the_timeline_leads_to_the_conflict_and_its_equations(show):
    page, (conflict,) = show(viz.explore(RUN).html), RUN.conflicts
    page.click("#marks .fatal")
    assert time_of(page) == RUN.doomed_at
    page.click("#marks .toxic")
    assert time_of(page) == next(t for t in range(41) if xs.find_toxic_cycle(RUN.formula_at(t)))
    page.keyboard.press("Shift+ArrowRight")
    assert time_of(page) == conflict.t
    H = RUN.formula_at(conflict.t - 1)
    assert [(a, text.splitlines()[0]) for a, text, _ in rows(page, "proof")] == [
        (a, f"{' ⊕ '.join(H[a])} = {xs.rhs(H, a)}") for a in conflict.cycle[1::2]
    ]
    bright = page.eval_on_selector_all(
        "[data-node][opacity='1']", "all => all.map(e => e.textContent)"
    )
    assert set(bright) == set(conflict.cycle)


def test_clicking_a_variable_and_a_clause(show):
    page = show(viz.explore(RUN).html)
    step = next(s for s in RUN.steps if s.cause == "forced" and s.variable != RUN.order[s.t - 1])
    x, a = step.variable, step.clause
    page.fill("#time", str(step.t))
    click_node(page, x)
    H = xs.warning_propagation(xs.belief_propagation(first(step.t)))
    keys = ["bp_to_variable", "bp_to_clause", "wp_to_variable", "wp_to_clause"]
    text = {0.0: "0", 0.5: "1/2", 1.0: "1", "n": "n", "f": "f", "u": "u"}
    assert rows(page, "messages")[1:] == [[b, *(text[e[k]] for k in keys)] for b, e in H[x].items()]
    assert rows(page, "states")[0] == ["BP", f"BP marginal {step.value}"]
    assert rows(page, "chain")[0][::2] == [a, f"{x} = {step.value}"]

    page.click("#back")
    click_node(page, a)
    H, literals = RUN.formula_at(step.t - 1), ["¬" * e["negated"] + y for y, e in G[a].items()]
    assert [cell for _, cell in rows(page, "equations")[:2]] == [
        f"{' ⊕ '.join(literals)} = 1",
        f"{' ⊕ '.join(H[a])} = {xs.rhs(H, a)}",
    ]


def test_playing_moving_finding_and_saving(show):
    page = show(viz.explore(RUN).html)
    page.keyboard.press(" ")
    page.wait_for_selector("#clock:text('t = 2 of')")
    page.click("#play")
    assert page.inner_text("#play") == "Play"
    page.keyboard.press("End")
    assert time_of(page) == 40

    marker = page.locator("[data-node='0']")
    start = marker.bounding_box()
    page.mouse.move(30, 200)
    page.mouse.down()
    page.mouse.move(80, 230)
    page.mouse.up()
    assert marker.bounding_box()["x"] == pytest.approx(start["x"] + 50, abs=1)
    page.keyboard.press("+")
    assert marker.bounding_box()["width"] > 1.3 * start["width"]

    page.keyboard.press("/")
    page.keyboard.type("A12\n")
    assert page.inner_text("#details h2") == "Clause a12"
    with page.expect_download() as download:
        page.click("#save")
    picture = ElementTree.parse(download.value.path()).getroot()
    assert {*G, "violated"} <= {text.text for text in picture.findall(".//{*}text")}


def test_names_stay_text_and_several_pages_share_a_notebook(show):
    name = "</script><img src=x onerror=console.log(1)>{{data}}\"'&amp;"
    odd = viz.explore(nx.relabel_nodes(xs.from_clauses([[1, 2]]), {"x1": name}), title=name)
    page = show("<meta charset=utf-8>" + odd._repr_html_() + viz.explore(RUN)._repr_html_())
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
    for key in ("5", "End", "Shift+ArrowLeft", "2", " "):
        page.keyboard.press(key)
    assert page.locator("#marks .conflict").count() == bool(clauses)


@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
@settings(max_examples=40)
@given(experiment=experiments())
def test_any_run_makes_a_page(algorithm, experiment):
    H, coins, order = experiment
    run = algorithm(H, coins=coins, order=order)
    assert viz.explore(run, pos=nx.circular_layout(H)).html.count('"kind":"conflict"') == len(
        run.conflicts
    )


def test_the_page_stays_small(tmp_path):
    viz.explore(xs.random_formula(500, 2.7, seed=1)).save(tmp_path / "page.html")
    assert (tmp_path / "page.html").stat().st_size < 2_000_000
