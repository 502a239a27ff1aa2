"""A notebook that cannot run the page shows a still instead."""

import pickle
import re
from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure

import xorsat_viz as viz

pytestmark = pytest.mark.slow


def test_the_still_shows_only_where_the_frame_is_dropped(show, run):
    output = viz.explore(run)._repr_html_()
    assert show(output).is_hidden("img")
    # Jupyter removes these two elements from the outputs of an untrusted notebook.
    page = show(re.sub(r"<iframe.*</iframe>|<style>[^<]*</style>$", "", output, flags=re.S))
    assert page.is_visible("img") and page.eval_on_selector("img", "img => img.naturalWidth") == 900


@pytest.mark.parametrize(
    ("play", "limits", "title"),
    [
        (False, [], r"after iteration 8\b.*\n.* assigned"),
        (True, [], r"^40 variables, 27 clauses$"),
        (False, ["MAX_NODES"], r"after iteration 8\b.*\n.* known to BP"),
        (False, ["MAX_NODES", "MAX_VARIABLES"], None),
    ],
)
def test_the_still_is_the_first_picture_of_the_page(monkeypatch, run, play, limits, title):
    for limit in limits:
        monkeypatch.setattr(f"xorsat_viz.explorer.data.{limit}", 0)
    figure = Figure((9, 6))
    monkeypatch.setattr("xorsat_viz.explorer.still.Figure", lambda *_, **__: figure)
    png = viz.explore(run, play=play)._repr_png_()
    assert np.ptp(plt.imread(BytesIO(png))) > 0.5 and not plt.get_fignums()
    (ax,) = figure.axes
    assert re.search(title, ax.get_title()) if title else len(ax.lines) >= 3


def test_a_page_from_a_pickle_still_shows_in_a_notebook(run):
    page = pickle.loads(pickle.dumps(viz.explore(run)))
    assert page._repr_png_() is None and page._repr_html_().endswith("</iframe>")
