"""Stills and movies follow the user's typeface, size and background, and proofs take labels."""

from functools import partial

import diagrams
import matplotlib.pyplot as plt
import numpy as np
import pictures
import pytest
from diagrams import SLIDE, SLIDE_STYLE, written
from matplotlib.colors import to_rgb
from matplotlib.text import Text

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.animation.renderer import Renderer

G = xs.random_formula(40, m=27, seed=15)
RUN = xs.unit_clause_propagation(G, seed=15)
CHAIN = xs.unit_clause_propagation(xs.random_formula(40, 2.2, seed=61), seed=61)
PROOFS = {
    "ring": partial(viz.draw_conflict, RUN),
    "cycle": partial(viz.draw_toxic_cycle, RUN.formula_at(8), RUN.conflicts[0].cycle),
    "chain": partial(viz.draw_conflict, CHAIN),
    "fatal": partial(viz.draw_fatal_choice, RUN),
    "certificate": partial(viz.draw_certificate, RUN.formula_at(7), RUN.fatal_certificate),
}
STILLS = {"draw": partial(viz.draw, xs.random_formula(16, m=12, seed=1), show="wp"), **PROOFS}


def shown_texts(figure):
    hidden = {
        text
        for ax in figure.axes
        if not ax.axison
        for a in (ax.xaxis, ax.yaxis)
        for text in a.findobj(Text)
    }
    return [t for t in figure.findobj(Text) if t.get_text() and t.get_visible() and t not in hidden]


@pytest.mark.parametrize("name", STILLS)
@pytest.mark.slow
def test_a_slide_gets_its_typeface_and_size_and_is_filled(name):
    with plt.rc_context(SLIDE_STYLE):
        ax = STILLS[name](ax=diagrams.axes(SLIDE))
        diagrams.assert_legible(ax)
    texts = shown_texts(ax.figure)
    assert {text.get_fontname() for text in texts} == {"DejaVu Serif"}
    assert min(text.get_fontsize() for text in texts) >= 12 and ax.title.get_fontsize() == 24
    boxes = [text.get_window_extent().get_points() for text in pictures.texts(ax)]
    assert (np.ptp(np.concatenate(boxes), axis=0) / ax.bbox.size).max() > 0.68


def test_a_small_ring_spreads_over_a_slide():
    with plt.rc_context(SLIDE_STYLE):
        ax = viz.draw_toxic_cycle(
            xs.from_clauses([[1, 2], [2, 3], [3, 1]]), ax=diagrams.axes(SLIDE)
        )
    assert min(text.get_fontsize() for text in pictures.texts(ax)) >= 20
    boxes = [text.get_window_extent().intervalx for text in pictures.texts(ax)]
    assert np.ptp(boxes) > 0.6 * ax.bbox.width


@pytest.mark.parametrize("name", ["draw", "ring", "chain"])
def test_labels_and_equations_grow_with_a_style_that_leaves_the_font_size_alone(name):
    plain = STILLS[name]()
    with plt.style.context("seaborn-v0_8-talk"):
        talk = STILLS[name]()
    for small, large in zip(pictures.texts(plain), pictures.texts(talk), strict=True):
        assert large.get_fontsize() > 1.1 * small.get_fontsize()


@pytest.mark.parametrize(("style", "is_light"), [("dark_background", True), ("default", False)])
def test_on_a_transparent_figure_the_ink_is_as_light_as_the_styles_text(style, is_light):
    with plt.style.context([style, {"figure.facecolor": "none", "axes.facecolor": "none"}]):
        texts = [PROOFS["ring"]().title, *viz.draw_matrix(RUN).get_legend().get_texts()]
    assert all((min(to_rgb(text.get_color())) > 0.5) == is_light for text in texts)


@pytest.mark.filterwarnings("error:Glyph .* missing")
def test_a_typeface_without_the_sign_for_xor_borrows_it():
    with plt.rc_context({"font.family": "cmr10", "axes.formatter.use_mathtext": True}):
        ax = PROOFS["ring"]()
        ax.figure.canvas.draw()  # a missing glyph warns, and so fails the test
    assert ax.title.get_fontname() == "cmr10" and any("⊕" in text for text in written(ax))


@pytest.mark.parametrize("name", ["draw", "ring", "fatal"])
def test_a_dark_background_stays_dark_and_its_texts_are_light(name):
    with plt.style.context("dark_background"):
        ax = STILLS[name]()
    ax.figure.canvas.draw()
    assert (np.asarray(ax.figure.canvas.buffer_rgba())[..., :3].max(axis=2) < 80).mean() > 0.8
    on_ground = [text for text in shown_texts(ax.figure) if " " in text.get_text()]
    assert on_ground and all(max(to_rgb(text.get_color())) > 0.6 for text in on_ground)


def test_a_movie_keeps_the_style_in_which_it_was_made():
    with plt.style.context(["dark_background", SLIDE_STYLE]):
        movie = viz.animate(xs.from_clauses([[1, 2], [2, 3]]))
    renderer = Renderer(movie._content, 30)
    assert renderer.render(movie._content.frames[1]).getpixel((0, 0)) == (0, 0, 0)
    (caption,) = renderer.captions
    assert (caption.get_fontname(), caption.get_fontsize()) == ("DejaVu Serif", 17)
    assert min(to_rgb(caption.get_color())) > 0.8


@pytest.mark.parametrize("name", PROOFS)
def test_labels_of_a_proof_rename_its_markers_and_its_equations(name):
    plain = PROOFS[name]()
    names = [node.name for node in diagrams.nodes(plain)]
    ax = PROOFS[name](labels={node: node.replace("x", "y") for node in names})
    assert [node.name for node in diagrams.nodes(ax)] == [x.replace("x", "y") for x in names]
    equations = [text for text in written(plain) if diagrams.parsed(text)]
    assert equations and {text.replace("x", "y") for text in equations} <= set(written(ax))
    assert ax.get_title() == plain.get_title().replace(" x", " y")


@pytest.mark.parametrize(("labels", "shown"), [(False, set()), (["x9", "a24"], {"x9", "a24"})])
def test_labels_of_a_proof_choose_the_markers_that_are_named(labels, shown):
    ax = PROOFS["ring"](labels=labels)
    assert {node.name for node in diagrams.nodes(ax)} == {None, *shown}
    assert len(diagrams.equations(ax)) == 6


def test_bad_labels_of_a_proof_leave_no_figure():
    with pytest.raises(xs.FormulaError, match="labels names 'y', which is not a node"):
        PROOFS["fatal"](labels={"y": "z"})
    assert not plt.get_fignums()
