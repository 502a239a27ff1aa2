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
        assert page.inner_text("span") == f"frame {index} of 4"

    page.get_by_role("slider").press("End")
    assert_shows(4)
    for button, index in (("Next", 4), ("Previous", 3), ("Previous", 2), ("Next", 3)):
        page.get_by_label(f"{button} frame").click()
        assert_shows(index)
    page.keyboard.press("ArrowLeft")
    assert_shows(2)


@pytest.mark.slow
def test_two_players_play_and_pause_on_their_own(show, html):
    # A false clock stays in its window for good, and no other test asks for this time zone.
    page = show("", timezone_id="UTC")
    page.clock.install(time=0)
    page.clock.pause_at(1000)
    page.evaluate("html => { document.body.innerHTML = html + html; }", html)
    page.locator("canvas").nth(1).wait_for()
    page.get_by_text("Pause").first.click()
    page.clock.run_for(7500)
    assert page.locator("span").all_inner_texts() == ["frame 0 of 4", "frame 1 of 4"]
    page.get_by_text("Play").click()
    page.clock.run_for(7500)
    assert page.locator("span").first.inner_text() == "frame 1 of 4"
