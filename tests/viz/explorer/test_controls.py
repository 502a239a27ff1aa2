"""The address, the keyboard, and the page on a phone, a projector and a dark screen."""

from urllib.parse import urlencode

import networkx as nx
import pytest
from browser import PHONE, drawn_names, listed_equations, marker, time_of

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.style import palette
from xorsat_viz.style.dark import on_dark

pytestmark = pytest.mark.slow


def focused(page):
    return page.evaluate("document.activeElement.id || document.activeElement.tagName")


def moment(page):
    view = page.locator("[aria-pressed=true]").all_inner_texts()
    return time_of(page), view, page.locator("h2:visible").all_inner_texts(), drawn_names(page)


def test_the_address_holds_the_moment(show, html):
    page = show(html)
    page.fill("#time", "7")
    page.click("[data-view=wp]")
    marker(page, "x16").click()
    page.wait_for_url(lambda url: url.endswith("#t=7&view=wp&node=x16"))
    whole = moment(page)
    assert whole[:3] == (7, ["WP marks"], ["Variable x16"])
    page.keyboard.press("n")
    around, address = moment(page), page.url[page.url.index("#") :]
    page.go_back()
    assert moment(page) == whole != around
    assert moment(show(html, address)) == around
    assert moment(show(html, "#t=x&view=constructor&focus=null:y&node=%")) == moment(show(html))


def test_an_address_takes_any_name_as_it_is(show):
    names = {"x1": "a:b", "x2": (0, 1), "x3": "~0", "x4": 1, "x5": "1"}
    G = nx.relabel_nodes(xs.from_clauses([[i] for i in range(1, 6)]), names)
    html = viz.explore(G).html
    for i, name in enumerate(["a:b", "(0, 1)", "~0", "1", "1~4"], 1):
        page = show(html, "#" + urlencode({"focus": f"null:{name}"}))
        assert list(listed_equations(page)) == [f"a{i}"]


def test_keys_never_lose_the_focus(show, html):
    page = show(html)
    page.keyboard.press("/")
    assert focused(page) == "find"
    page.keyboard.press("Escape")
    assert focused(page) == "pane"
    page.focus("#forward")
    page.keyboard.press(" ")
    assert (time_of(page), page.inner_text("#play")) == (1, "Play")

    page.focus("#events button")
    page.keyboard.press(" ")
    assert focused(page) == "H2" and page.is_visible("#proof")
    for control in ("#proof button", "#around", ".close", "#whole"):
        page.focus(control)
        page.keyboard.press("Enter")
        assert page.is_visible(":focus"), control
    marker(page, "x16").click()
    page.focus("#around")
    page.keyboard.press("ArrowRight")
    assert focused(page) == "around"


def test_shift_and_an_arrow_go_on_from_the_proof_that_was_closed(show, html):
    page, titles = show(html), []
    for key in ["Shift+ArrowRight"] * 3 + ["Shift+ArrowLeft"] * 2:
        page.keyboard.press(key)
        titles.append(page.inner_text("#story h2").split()[0])
        page.keyboard.press("Escape")
    assert titles == ["Fatal", "Toxic", "a24", "Toxic", "Fatal"]


def test_a_finger_can_hit_each_mark(show, html):
    page = show(html, **PHONE)
    for mark in page.locator("#marks button").all():
        box = mark.bounding_box()
        assert min(box["width"], box["height"]) >= 44
        page.touchscreen.tap(box["x"] + box["width"] - 4, box["y"] + 4)
        assert f"focus={mark.get_attribute('class')}" in page.url


def test_a_phone_shows_the_controls_and_zooms_by_pinching(show, html):
    page = show(html, "#t=9", **PHONE)
    for key in ("1", "2", "5", "Shift+ArrowLeft", "1"):
        page.keyboard.press(key)
        for part in ("#graph", "#legend", "#caption", "#time"):
            box = page.locator(part).bounding_box()
            assert box["y"] >= 0 and box["y"] + box["height"] <= 664, part
            assert box["x"] >= 0 and box["x"] + box["width"] <= 390, part
        assert page.evaluate("caption.scrollHeight <= caption.clientHeight")
        assert page.locator("#graph").bounding_box()["height"] > 280

    before, touch = marker(page, "x1").bounding_box(), page.context.new_cdp_session(page)
    for kind, reach in (("touchStart", 40), ("touchMove", 60), ("touchMove", 80)):
        fingers = [{"x": 195 + side * reach, "y": 250, "id": side + 1} for side in (-1, 1)]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert marker(page, "x1").bounding_box()["width"] == pytest.approx(
        2 * before["width"], rel=0.05
    )
    assert page.evaluate("visualViewport.scale") == 1
    page.set_viewport_size({"width": 664, "height": 390})
    assert page.locator("#graph").bounding_box()["height"] > 170


def test_nothing_is_cut_off_on_a_narrow_phone(show, run):
    html = viz.explore(run, title="Can you beat UCP?").html
    page = show(html, f"#t={run.doomed_at}", **PHONE | {"viewport": {"width": 360, "height": 664}})
    cut = """all => all.filter(e => e.scrollWidth > e.clientWidth + 1
      || e.getBoundingClientRect().right > 360).map(e => e.textContent)"""
    assert page.is_visible("#other")
    assert page.eval_on_selector_all("header > *, #views, nav button", cut) == []


def test_the_graph_fills_its_pane_and_text_grows_on_a_projector(show, html):
    heights = []
    for width, height in ((1280, 720), (1920, 1080)):
        page = show(html, viewport={"width": width, "height": height})
        pane, graph = (page.locator(part).bounding_box() for part in ("#graph", "#graph > g"))
        assert all(0.85 * pane[side] < graph[side] <= pane[side] for side in ("width", "height"))
        heights.append(page.locator("#clock").bounding_box()["height"])
    assert heights[1] > 1.35 * heights[0]


def test_the_key_of_the_chart_lies_below_its_curves(show, html):
    page = show(html, viewport={"width": 840, "height": 760})
    curves = page.locator("#curves").bounding_box()
    assert curves["height"] > 150
    assert page.locator("#key").bounding_box()["y"] >= curves["y"] + curves["height"] - 0.5


def test_the_page_follows_the_system_into_the_dark(show, html):
    page = show(html)
    assert marker(page, "x1").get_attribute("fill") == palette.WHITE
    page.emulate_media(color_scheme="dark")
    ground = on_dark(palette.WHITE)
    page.wait_for_selector(f"[data-node='0'][fill='{ground}']")
    channels = tuple(bytes.fromhex(ground[1:]))
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == f"rgb{channels}"
    assert max(channels) < 40
    assert page.get_attribute(".lettering > text", "fill") == on_dark(palette.INK)


def test_inside_another_page_the_wheel_scrolls_until_a_click(show, run):
    page = show(viz.explore(run)._repr_html_() + "<div style='height: 3000px'></div>")
    node = page.frame_locator("iframe").locator("#graph [data-node]").first
    width = node.bounding_box()["width"]
    page.mouse.move(300, 300)
    page.mouse.wheel(0, 60)
    page.wait_for_function("scrollY == 60")
    assert node.bounding_box()["width"] == pytest.approx(width)
    page.mouse.click(300, 300)
    page.mouse.wheel(0, 200)
    page.wait_for_timeout(300)
    assert page.evaluate("scrollY") == 60
