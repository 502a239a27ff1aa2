import io
import re
import sys

import imageio_ffmpeg
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from PIL import Image, ImageSequence
from strategies import experiments

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.animation.encoding import write_gif
from xorsat_viz.animation.renderer import Renderer
from xorsat_viz.style import styles

FORMULA = xs.random_formula(40, m=27, seed=15)
RUN = xs.unit_clause_propagation(FORMULA, seed=15)
POS = viz.layout(FORMULA)
STEP = r"is a free choice|forces x|a coin sets|BP is certain|The message from"


def nodes_with(G, scene, look):
    nodes = xs.variables(G) + xs.clauses(G)
    return {node for node, own in zip(nodes, scene.nodes, strict=True) if own == look}


@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd])
@pytest.mark.slow
@settings(max_examples=50)
@given(experiment=experiments())
def test_every_frame_shows_the_runs_state(algorithm, experiment):
    G, coins, order = experiment
    run = algorithm(G, coins=coins, order=order)
    movie = viz.animate(
        run, show="assignment", pos=nx.circular_layout(G), chart=False, max_frames=10_000
    )
    frames = [f for f in movie._content.frames if re.search(STEP, f.captions[0])]
    assert len(frames) == len(order)
    for done, frame in enumerate(frames, start=1):
        (scene,) = frame.scenes
        values = {s.variable: s.value for s in run.steps[:done]}
        for value, look in enumerate(styles.ASSIGNED):
            looks = nodes_with(G, scene, look)
            assert looks == {x for x in values if values[x] == value}
        H = xs.substitute(G, values)
        assert nodes_with(G, scene, styles.VIOLATED) == {a for a in xs.clauses(H) if not H[a]}
        step = run.steps[done - 1]
        assert f"{step.variable} = {step.value}" in frame.captions[0]


@pytest.mark.slow
@settings(max_examples=50)
@given(experiments())
def test_captions_credit_bp_only_with_what_it_says(experiment):
    G, coins, _ = experiment
    run = xs.sparse.bpgd(xs.to_sparse(G), coins=coins)
    movie = viz.animate(run, show="assignment", pos=nx.circular_layout(G), chart=False)
    for frame in movie._content.frames:
        pattern = r"BP is certain that x\d+ = (\d)|BP cannot tell"
        if claim := re.match(pattern, frame.captions[0]):
            marginal = xs.sparse.belief_propagation(run.formula_at(frame.time - 1)).marginals[0]
            assert marginal == float(claim[1] or 0.5)


def test_the_story_comes_in_order():
    story, (conflict,) = "\n".join(viz.animate(RUN, pos=POS).captions), RUN.conflicts
    fatal = RUN.order[RUN.doomed_at - 1]
    beats = [
        f"fatal: every solution left has {fatal} = {1 - RUN.assignment[fatal]}",
        "form a cycle",
        f"Conflict: {conflict.clauses[0]} now says 0 = 1",
        f"lost in iteration {RUN.doomed_at}",
    ]
    assert sorted(beats, key=story.index) == beats


@pytest.mark.slow
def test_merged_frames_never_skip_a_conflict():
    G = xs.random_formula(300, 3.2, seed=1)
    run = xs.sparse.bpgd(xs.to_sparse(G), seed=1)
    movie = viz.animate(run, pos=nx.circular_layout(G), max_frames=130)
    clocks = {frame.clock for frame in movie._content.frames}
    assert {f"iteration {conflict.t}" for conflict in run.conflicts} <= clocks
    assert len(run.conflicts) > 5
    assert len(movie) <= 130


def test_two_runs_part_at_the_fatal_choice():
    movie = viz.animate(RUN, xs.decimation_process(FORMULA, seed=15), pos=POS, max_frames=8)
    (parting,) = [f for f in movie._content.frames if "The runs first differ" in f.captions[0]]
    assert parting.time == RUN.doomed_at
    assert movie.frame(3).size == (1280, 720)
    with pytest.raises(xs.FormulaError, match="same formula"):
        viz.animate(RUN, xs.bpgd(xs.from_clauses([[1]])))


def test_message_and_peeling_movies_follow_the_rounds():
    G = xs.substitute(FORMULA, {f"x{i}": 1 for i in range(1, 9)})
    frames, rounds = (
        viz.animate_messages(G, "wp")._content.frames,
        list(xs.iter_warning_propagation(G)),
    )
    assert len(frames) == len(rounds) + 2 > 6
    for frame, H in zip(frames[1:], rounds, strict=False):
        for mark, look in styles.WP_MARKS.items():
            marked = {x for x, own in H.nodes(data="wp_mark") if own == mark}
            assert nodes_with(G, frame.scenes[0], look) == marked
    movie, peeled = viz.animate_peeling(G), dict(xs.peel(G).nodes(data="peel_round"))
    assert len(movie) == max(peeled.values()) + 2
    for r, frame in enumerate(movie._content.frames[1:-1], start=1):
        gone = {x for x in xs.variables(G) if 0 < peeled[x] < r}
        assert nodes_with(G, frame.scenes[0], styles.PEELED_VARIABLE) == gone


@pytest.mark.slow
@pytest.mark.parametrize("legend", [True, False])
def test_a_gif_holds_the_frames_and_leaves_no_trace_of_earlier_ones(legend, tmp_path):
    movie = viz.animate(RUN, pos=POS, max_frames=8, legend=legend)
    movie.save(tmp_path / "run.gif")
    with Image.open(tmp_path / "run.gif") as gif:
        assert gif.n_frames == len(movie)
        proof = [bool(frame.proof) for frame in movie._content.frames].index(True)
        for index in (proof, len(movie) - 1):
            gif.seek(index)
            saved = np.asarray(gif.convert("RGB"), int)
            assert np.abs(saved - np.asarray(movie.frame(index))).max() < 48
    assert saved[0, 0].tolist() == [255, 255, 255]
    assert not plt.get_fignums()
    assert "data:image/gif;base64,R0lGOD" in viz.animate_peeling(nx.Graph())._repr_html_()


def test_an_mp4_plays_as_long_as_its_frames(tmp_path):
    movie = viz.animate(RUN, pos=POS, chart=False)
    movie.save(tmp_path / "-run: 1.mp4", dpi=30, speed=4)
    seconds = imageio_ffmpeg.count_frames_and_secs(tmp_path / "-run: 1.mp4")[1]
    assert seconds == pytest.approx(sum(f.seconds for f in movie._content.frames) / 4, abs=0.2)


def test_a_missing_ffmpeg_is_reported_before_rendering(tmp_path, monkeypatch):
    movie = viz.animate_peeling(xs.from_clauses([[1]]))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    monkeypatch.delattr(Renderer, "render")
    with pytest.raises(xs.FormulaError, match="MP4 needs ffmpeg"):
        movie.save(tmp_path / "run.mp4")
    assert not list(tmp_path.iterdir())


def test_a_gif_keeps_the_colours_of_a_colour_bar(tmp_path):
    def halve(G, sender, receiver, incoming):
        return max(incoming.values(), default=0.7) / 2

    rule = xs.MessageRule("h", 1.0, halve, halve, lambda G, x, incoming: int(x[1:]) / 7)
    movie = viz.animate_messages(xs.from_clauses([[1, 2, 3], [3, 4, 5, 6]]), rule, rounds=1)
    movie.save(tmp_path / "rule.gif", dpi=50)
    with Image.open(tmp_path / "rule.gif") as gif:
        errors = np.abs(np.asarray(gif.convert("RGB"), int) - np.asarray(movie.frame(0, dpi=50)))
    assert np.mean(errors.max(axis=2) > 16) < 0.002


def test_runs_in_different_orders_differ_where_both_have_set_other_values():
    other = xs.unit_clause_propagation(FORMULA, order=RUN.order[::-1], seed=2)
    movie = viz.animate(RUN, other, pos=nx.circular_layout(FORMULA), chart=False)
    for frame in movie._content.frames[2:]:
        if len(frame.captions) < 2 or not all(frame.captions):
            continue  # an episode of one of the runs
        first, second = (
            {s.variable: s.value for s in run.steps if s.t <= frame.time} for run in (RUN, other)
        )
        differ = {x for x in first if second.get(x, first[x]) != first[x]}
        for scene, values in zip(frame.scenes, (first, second), strict=True):
            assert nodes_with(FORMULA, scene, styles.ASSIGNED[1]) == {
                x for x in values if values[x]
            }
            halos = dict(zip(xs.variables(FORMULA), scene.halos, strict=False))
            fatal = {x for x in halos if halos[x] == styles.FATAL}
            assert {x for x in halos if halos[x] == styles.DIFFERS} == differ - fatal
    assert differ and frame.time == max(RUN.steps[-1].t, other.steps[-1].t)


@pytest.mark.parametrize("shade", [(254, 254, 249), (252, 252, 247), (252, 252, 246)])
def test_a_gif_keeps_its_background_apart_from_a_pale_colour(shade):
    image, file = Image.new("RGB", (4, 4), "white"), io.BytesIO()
    image.putpixel((3, 3), shade)
    write_gif(iter([image]), [1], file, [image])
    assert Image.open(file).convert("RGB").getpixel((0, 0)) == (255, 255, 255)


@pytest.mark.parametrize("speed", [1, 3])
def test_each_frame_of_a_gif_stays_for_its_time(tmp_path, speed):
    movie = viz.animate_peeling(xs.from_clauses([[1, 2], [2, 3], [3, 4]]))
    movie.save(tmp_path / "peeling.gif", dpi=20, speed=speed)
    with Image.open(tmp_path / "peeling.gif") as gif:
        milliseconds = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
    expected = [1000 * frame.seconds / speed for frame in movie._content.frames]
    assert milliseconds == pytest.approx(expected, abs=5)
