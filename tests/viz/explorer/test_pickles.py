"""A pickled page still works. The releases pickled their pages for the run below."""

import pickle
from pathlib import Path

import pytest
from browser import drawn_names

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.explorer import page as page_module

RELEASES = Path(__file__).parents[2] / "release"
RUN = xs.unit_clause_propagation(xs.from_clauses([[1, -2, 3], [-2, 3], [3, 4]]), coins=[1, 0, 0, 0])


PAGES = [f"{release}/explorer" for release in ("f5ad217", "6a47e93", "9652516", "1c2f925")]
SUMMARY = "Explorer(Unit Clause Propagation · 4 variables, 3 clauses)"


def stored(name):
    return pickle.loads((RELEASES / f"{name}.pickle").read_bytes())


@pytest.mark.slow
@pytest.mark.parametrize("name", PAGES)
def test_a_page_of_each_release_replays_its_run(show, name):
    page = show(stored(name).html)
    page.keyboard.press("ArrowRight")
    assert "x1 = 1" in page.inner_text("#caption") and "fatal" in page.inner_text("#caption")
    assert all(node in page.text_content("#graph") for node in RUN.formula)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*PAGES[1:], "9652516/large-explorer"])
def test_an_old_page_shows_its_proofs_even_if_it_lacks_the_whole_formula(show, name):
    page = show(stored(name).html)
    page.click("#marks .fatal")
    assert set(drawn_names(page)) == {"x1", "x2", "x3", *RUN.fatal_certificate}


@pytest.mark.parametrize("name", PAGES)
def test_an_old_page_can_be_pickled_again(name):
    old = stored(name)
    again = pickle.loads(pickle.dumps(old))
    assert again.html == old.html
    assert repr(again) == repr(old) == SUMMARY


def test_a_pickle_keeps_the_scripts_that_fit_its_data(monkeypatch):
    page = viz.explore(RUN)
    pickled = pickle.dumps(page)
    monkeypatch.setattr(page_module, "_source", lambda name: "a later release")
    assert pickle.loads(pickled).html == page.html
    assert len(pickled) < len(page.html.encode()) + 300  # the data is not stored twice
