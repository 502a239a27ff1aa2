"""Reading an explorer's page back, from Chromium or from its data."""

import json
import re

import numpy as np

_MARKERS = """all => all.map(marker => {
  const {x, y, width, height} = marker.getBBox();
  return [marker.textContent, x + width / 2, y + height / 2, width / 2];
})"""
_HALVES = """all => all.map(half => {
  const length = half.getTotalLength();
  const along = Array.from({length: 41}, (_, i) => half.getPointAtLength(length * i / 40));
  return [half.dataset.edge, half.hasAttribute("stroke-dasharray"), along.map(p => [p.x, p.y])];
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


def equation_in(G, a, rhs):
    return f"{' ⊕ '.join(G[a]) or 0} = {rhs}"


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


def drawn_edges(page, group=".edges"):
    """For each edge, from its geometry: its variable, its clause, if it is dashed, its points."""
    markers = page.eval_on_selector_all("[data-node]", _MARKERS)
    centres, edges = np.array([m[1:3] for m in markers]), {}
    for edge, dashed, points in page.eval_on_selector_all(f"{group} path", _HALVES):
        end = markers[np.linalg.norm(centres - points[-1], axis=1).argmin()][0]
        edges.setdefault(edge, []).append((end, dashed, points))
    return [(one[0], two[0], one[1], np.array(one[2] + two[2])) for one, two, *_ in edges.values()]


def drawn_formula(page):
    """For each clause its literals, and whether its corner is filled."""
    script = "all => all.map(corner => Number(corner.getAttribute('display') != 'none'))"
    clauses = page.locator("rect[data-node]").all_text_contents()
    parities = page.eval_on_selector_all("[data-parity]", script)
    formula = {a: (set(), parity) for a, parity in zip(clauses, parities, strict=True)}
    for x, a, dashed, _ in drawn_edges(page):
        formula[a][0].add(f"¬{x}" if dashed else x)
    return formula


def edges_through_nodes(page):
    """The edges that touch the halo of a node at which they do not end."""
    markers = page.eval_on_selector_all("[data-node]", _MARKERS)
    names, centres = np.array([m[0] for m in markers]), np.array([m[1:3] for m in markers])
    reach = float(page.get_attribute(".halos circle", "r"))
    return [
        (x, a)
        for x, a, _, points in drawn_edges(page)
        if (
            np.linalg.norm(points[:, None] - centres[~np.isin(names, [x, a])], axis=2) < reach
        ).any()
    ]


def label_sizes(page):
    """The font size of each visible label, in pixels on the screen."""
    script = """all => all.filter(text => text.getBoundingClientRect().width)
      .map(text => text.getAttribute("font-size") * text.getScreenCTM().a)"""
    return page.eval_on_selector_all(".lettering > text", script)
