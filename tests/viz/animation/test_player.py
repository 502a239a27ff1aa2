"""The player that a notebook shows, in Chromium."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

import xorsat_nx as xs
import xorsat_viz as viz


@pytest.fixture(scope="module")
def html():
    run = xs.unit_clause_propagation(xs.from_clauses([[1, 2], [2, -3]]), seed=1)
    return viz.animate(run, chart=False, title='"quoted" <b>')._repr_html_()


def decoded(address):
    return Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))


@pytest.mark.slow
def test_stepping_shows_the_frames_of_the_gif(show, html):
    page, gif = show(html), decoded(html.partition('src="')[2].partition('"')[0])

    def assert_shows(index):
        gif.seek(index)
        canvas = decoded(page.evaluate("document.querySelector('canvas').toDataURL()"))
        assert np.array_equal(canvas.convert("RGB"), gif.convert("RGB"))
        assert page.inner_text("span") == f"frame {index} of 6"

    page.get_by_role("slider").press("End")
    assert_shows(6)
    for button, index in (("Next", 6), ("Previous", 5), ("Previous", 4), ("Next", 5)):
        page.get_by_label(f"{button} frame").click()
        assert_shows(index)
    page.keyboard.press("ArrowLeft")
    assert_shows(4)


@pytest.mark.slow
def test_two_players_play_and_pause_on_their_own(show, html):
    # A false clock stays in its window for good, and no other test asks for this time zone.
    page = show("", timezone_id="UTC")
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.evaluate("html => { document.body.innerHTML = html + html; }", html)
    page.locator("canvas").nth(1).wait_for()
    page.get_by_text("Pause").first.click()
    page.clock.run_for(9000)
    assert page.locator("span").all_inner_texts() == ["frame 0 of 6", "frame 1 of 6"]
    page.get_by_text("Play").click()
    page.clock.run_for(9000)
    assert page.locator("span").first.inner_text() == "frame 1 of 6"


@pytest.mark.slow
def test_the_bar_fits_a_phone_and_space_resumes_after_a_click(show, html):
    page = show(html, viewport={"width": 390, "height": 700})
    page.get_by_text("Pause").click()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    for label in ("Pause", "Play"):
        page.keyboard.press("Space")
        assert page.locator("button").all_inner_texts() == ["Back", label, "Next"]


def test_a_notebook_without_html_gets_a_still_of_the_proof_in_place():
    movie = viz.animate(xs.bpgd(xs.from_clauses([[1, 2, 3], [2, 3]]), coins=[1, 0, 0]))
    index = [caption.startswith("Together") for caption in movie.captions].index(True)
    assert np.array_equal(Image.open(io.BytesIO(movie._repr_png_())), movie.frame(index))
