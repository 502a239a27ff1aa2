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


def stored(release):
    return pickle.loads((RELEASES / release / "explorer.pickle").read_bytes())


@pytest.mark.slow
@pytest.mark.parametrize("address", ["#focus=fatal", "#focus=cycle:1", "#choices=x1:0", "#t=2"])
def test_a_page_of_9652516_shows_what_a_new_page_shows(show, address):
    old = show(stored("9652516").html, address)
    names = drawn_names(old)
    assert names and names == drawn_names(show(viz.explore(RUN).html, address))


def test_an_older_page_says_how_to_get_it_back():
    with pytest.raises(xs.FormulaError, match="call explore again"):
        stored("6a47e93").save("never-written.html")


def test_a_pickle_keeps_the_scripts_that_fit_its_data(monkeypatch):
    page = viz.explore(RUN)
    pickled = pickle.dumps(page)
    monkeypatch.setattr(page_module, "_source", lambda name: "a later release")
    assert pickle.loads(pickled).html == page.html
