"""Reading an explorer's page back, from Chromium or from its data."""

import json
import re

import numpy as np

import xorsat_nx as xs
from xorsat_viz.style.styles import STYLES

PHONE = {"viewport": {"width": 390, "height": 664}, "is_mobile": True, "has_touch": True}

_MARKERS = """all => all.map(marker => {
  const {x, y, width, height} = marker.getBBox();
  return [marker.textContent, x + width / 2, y + height / 2, width / 2];
})"""
_HALVES = """all => all.map(half => {
  const length = half.getTotalLength();
  const along = Array.from({length: 41}, (_, i) => half.getPointAtLength(length * i / 40));
  return [half.dataset.edge, along.map(p => [p.x, p.y])];
})"""


def data_of(explorer):
    return json.loads(re.search('application/json">(.*?)</script>', explorer.html, re.S)[1])


def time_of(page):
    return int(page.input_value("#time"))


def rows(page, table):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
    return page.eval_on_selector_all(f"#{table} tr", script)


def listed_equations(page):
    """The current equation of each clause that a focused view lists."""
    return {a: text.splitlines()[0] for a, text, _ in rows(page, "proof")}


def equations_of(G, clauses):
    """The equation of each clause. One that a substitution has satisfied says 0 = 0."""
    left = [a for a in clauses if a in G]
    return dict.fromkeys(clauses, "0 = 0") | dict(zip(left, xs.equations(G, left), strict=True))


def system_of(G, clauses):
    """What `drawn_formula` gives for a true picture of these clauses."""
    return {a: (set(G[a]), xs.rhs(G, a)) for a in clauses}


def first_set(run, t):
    """The formula with the first t variables substituted."""
    return xs.substitute(run.formula, {x: run.assignment[x] for x in run.order[:t]})


def links(page, section):
    return page.locator(f"#{section} .link").all_inner_texts()


def marker(page, name):
    return page.locator(f"[data-node]:has(title:text-is('{name}'))")


def drawn_names(page, selector=""):
    return page.locator(f"[data-node]{selector}").all_text_contents()


def legend(page):
    return page.eval_on_selector_all("#legend li", "all => all.map(li => li.lastChild.data)")


def badges(page):
    """The badge of each node that has one."""
    script = "all => all.map(g => g.getAttribute('display') == 'none' ? '' : g.textContent)"
    signs = page.eval_on_selector_all("[data-badge]", script)
    return {name: sign for name, sign in zip(drawn_names(page), signs, strict=True) if sign}


def ringed(page, halo):
    """The nodes that have this halo, which is a number from `styles`."""
    script = """all => all.map(ring =>
      ring.getAttribute("display") == "none" ? null : ring.getAttribute("fill"))"""
    fills = zip(drawn_names(page), page.eval_on_selector_all(".halos circle", script), strict=True)
    return {name for name, fill in fills if fill == STYLES[halo].fill}


def drawn_edges(page, group=".edges"):
    """For each edge, from its geometry: its variable, its clause and its points."""
    markers = page.eval_on_selector_all("[data-node]", _MARKERS)
    centres, edges = np.array([m[1:3] for m in markers]), {}
    for edge, points in page.eval_on_selector_all(f"{group} path", _HALVES):
        end = markers[np.linalg.norm(centres - points[-1], axis=1).argmin()][0]
        edges.setdefault(edge, []).append((end, points))
    return [(one[0], two[0], np.array(one[1] + two[1])) for one, two, *_ in edges.values()]


def drawn_formula(page):
    """For each clause its variables, and whether its corner is filled."""
    script = "all => all.map(corner => Number(corner.getAttribute('display') != 'none'))"
    clauses = page.locator("rect[data-node]").all_text_contents()
    corners = page.eval_on_selector_all("[data-rhs]", script)
    formula = {a: (set(), rhs) for a, rhs in zip(clauses, corners, strict=True)}
    for x, a, _ in drawn_edges(page):
        formula[a][0].add(x)
    return formula


def edges_through_nodes(page):
    """The edges that touch the halo of a node at which they do not end."""
    markers = page.eval_on_selector_all("[data-node]", _MARKERS)
    names, centres = np.array([m[0] for m in markers]), np.array([m[1:3] for m in markers])
    reach = float(page.get_attribute(".halos circle", "r"))
    return [
        (x, a)
        for x, a, points in drawn_edges(page)
        if (
            np.linalg.norm(points[:, None] - centres[~np.isin(names, [x, a])], axis=2) < reach
        ).any()
    ]


def label_sizes(page):
    """The font size of each visible label, in pixels on the screen."""
    script = """all => all.filter(text => text.getBoundingClientRect().width)
      .map(text => text.getAttribute("font-size") * text.getScreenCTM().a)"""
    return page.eval_on_selector_all(".lettering > text", script)


def assert_legible(page):
    sizes = label_sizes(page)
    assert len(sizes) == len(drawn_names(page)) and min(sizes) >= 9
    assert edges_through_nodes(page) == []


def assert_shows_alone(page, G, clauses):
    """The picture and the list both give these clauses of G, and nothing else."""
    assert listed_equations(page) == equations_of(G, clauses)
    assert drawn_formula(page) == system_of(G, clauses)
    assert set(drawn_names(page)) == {*clauses, *(x for a in clauses for x in G[a])}
    assert_legible(page)
