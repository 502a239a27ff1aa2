"""The rules that make a movie easy to follow, on many runs in all views."""

import re
from itertools import groupby, pairwise

import networkx as nx
import numpy as np
import pictures
import pytest
from hypothesis import given, settings
from matplotlib.text import Text
from strategies import experiments

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.animation.legends import legends, marks_of
from xorsat_viz.animation.renderer import Renderer
from xorsat_viz.style import styles

pytestmark = pytest.mark.slow

VIEWS = ["assignment", "bp", "wp", "exact", "core"]


def algorithms_for(G):
    return [xs.unit_clause_propagation, xs.bpgd] + [xs.decimation_process] * xs.is_satisfiable(G)


def content_of(*runs, **options):
    return viz.animate(*runs, pos=nx.circular_layout(runs[0].formula), **options)._content


@pytest.fixture(scope="module")
def movies():
    """Runs with their movies. Every third movie has a second run beside the first."""
    found = []
    for seed in range(50):
        G = xs.random_formula((14, 40)[seed % 2], 2.3, k=3 + (seed % 7 == 0), seed=seed)
        runs = [algorithms_for(G)[seed // 2 % 2](G, seed=seed)]
        if seed % 3 == 0:
            algorithms = algorithms_for(G)
            runs.append(algorithms[seed // 3 % len(algorithms)](G, seed=seed + seed % 2))
        found.append((runs, content_of(*runs, show=VIEWS[seed % 5])))
    return found


@pytest.fixture(scope="module")
def alone(movies):
    return [(runs[0], content) for runs, content in movies if len(runs) == 1]


def words(*texts):
    return [word for text in texts for word in text.split() if re.search(r"\w", word)]


def check_words(content):
    for frame, entries in zip(content.frames, legends(content.frames), strict=True):
        keys = [style.meaning for style in entries]
        assert len(keys) <= 8
        assert len(words(*content.titles, frame.clock, *frame.captions, *keys)) <= 60, (
            frame.captions
        )
        assert not frame.clock or not frame.captions[0].lower().startswith(frame.clock)


def test_a_frame_has_at_most_60_words_and_8_entries_in_its_legend(movies):
    for _, content in movies:
        check_words(content)
        assert not content.charts
    G = xs.substitute(
        xs.random_formula(40, m=27, seed=15), dict.fromkeys(["x1", "x2", "x3", "x4", "x5", "x6"], 1)
    )
    for movie in (viz.animate_messages(G), viz.animate_messages(G, "wp"), viz.animate_peeling(G)):
        check_words(movie._content)


def test_a_painted_frame_has_just_these_words():
    content = content_of(xs.bpgd(xs.random_formula(10, m=7, seed=5915), seed=5915))
    renderer = Renderer(content, 20)
    for frame, entries in zip(content.frames, legends(content.frames), strict=True):
        if frame.proof:
            (ax,) = renderer.proof_figure(frame).axes
            keys = ax.get_legend().get_texts()
            assert len(keys) <= 8
            assert len(words(*(text.get_text() for text in keys + ax.figure.texts))) <= 60
            continue
        renderer.render(frame)
        axes = renderer.figure.axes
        painted = [*renderer.figure.texts, *(t for ax in axes for t in pictures.texts(ax))]
        painted += axes[-1].get_legend().findobj(Text)
        expected = [*content.titles, frame.clock, *frame.captions, *(e.meaning for e in entries)]
        assert set(words(*(text.get_text() for text in painted))) == set(words(*expected))
        pictures.assert_swatches_differ(axes[-1])


def test_a_mark_enters_the_legend_when_it_first_appears(alone):
    for _, content in alone:
        seen = set()
        for frame, entries in zip(content.frames, legends(content.frames), strict=True):
            new = marks_of(frame).keys() - seen
            seen |= new
            assert new <= {style.meaning for style in entries} <= seen


def test_a_frame_stays_until_its_caption_and_its_new_marks_are_read(movies):
    for _, content in movies:
        seen = set()
        for captions, alike in groupby(content.frames, key=lambda frame: frame.captions):
            frames = list(alike)
            new = {mark for frame in frames for mark in marks_of(frame)} - seen
            seen |= new
            characters = len("".join({*captions, *new}))
            assert sum(frame.seconds for frame in frames) >= max(1.5, characters / 20) - 1e-9


def test_a_table_stays_until_its_equations_are_read(alone):
    tables = 0
    for run, content in alone:
        for frame in content.frames:
            if frame.proof and "has lost the run" in frame.captions[0]:
                ucp = xs.unit_clause_propagation(run.formula, coins=run.coins)
                equations = xs.equations(ucp.formula_at(run.doomed_at - 1), ucp.fatal_certificate)
                shortest = sorted(equations, key=len)[:8]
                assert frame.seconds >= len("".join([*frame.captions, *shortest])) / 20
                tables += 1
    assert tables > 5


def test_a_proof_comes_in_place_first_and_then_with_the_same_clauses(alone):
    kinds = set()
    for _, content in alone[:24]:
        renderer = Renderer(content, 20) if any(frame.proof for frame in content.frames) else None
        nodes = np.array(content.factor_graph.nodes)
        for first, second in pairwise(content.frames):
            if not second.proof:
                continue
            (scene,) = first.scenes
            in_place = set(nodes[scene.n :][scene.nodes[scene.n :] != styles.FADED[1]])
            assert set(re.findall(r"a\d+", first.captions[0])) <= in_place
            if len(in_place) <= 6:
                (ax,) = renderer.proof_figure(second).axes
                written = " ".join(text.get_text() for text in pictures.texts(ax))
                assert set(re.findall(r"a\d+", written)) == in_place
                kinds.add(second.proof.draw.func)
    assert {viz.draw_fatal_choice, viz.draw_toxic_cycle, viz.draw_conflict} <= kinds


def test_the_one_cycle_is_that_which_the_first_contradiction_runs_into(alone):
    cycles = 0
    for run, content in alone:
        conflicts = xs.unit_clause_propagation(run.formula, coins=run.coins).conflicts
        expected = set((conflicts[0].cycle or ())[1::2] if conflicts else ())
        nodes = np.array(content.factor_graph.nodes)
        red = {a for scene in content.scenes for a in nodes[scene.nodes == styles.TOXIC_CLAUSE]}
        assert red == expected
        assert sum("form a cycle" in f.captions[0] for f in content.frames) == bool(expected)
        cycles += bool(expected)
    assert cycles > 3


def test_the_story_ends_at_the_first_contradiction_unless_more_frames_are_allowed(alone):
    for run, content in alone:
        if not run.success:
            ucp = xs.unit_clause_propagation(run.formula, coins=run.coins)
            *_, last, outcome = content.frames
            assert last.clock == f"iteration {ucp.conflict_times[0]}"
            assert re.search("contradict|Conflict|violated", last.captions[0])
            assert outcome.captions[0].startswith("The run fails")
            assert not any("echo" in frame.captions[0] for frame in content.frames)
    run = xs.bpgd(xs.random_formula(40, m=27, seed=15), seed=15)
    clocks = {frame.clock for frame in content_of(run, max_frames=121).frames}
    assert clocks >= {f"iteration {t}" for t in range(1, 41)}


def test_the_first_steps_are_explained_and_a_small_formula_skips_nothing(alone):
    for run, content in alone:
        captions = [frame.captions[0] for frame in content.frames]
        first = next(frame for frame in content.frames if frame.clock == "iteration 1")
        assert re.search("(coin sets|chooses|free choice) x1|x1 = . is a free", first.captions[0])
        assert sum(bool(re.search(r"a\d+ \(.*\) has only", text)) for text in captions) == 1
        if len(run.order) <= 16 and run.doomed_at != 0:
            story = "\n".join(captions).partition("is fatal")[0]
            assert "Fast forward" not in story


@pytest.mark.parametrize(
    ("term", "introduction"),
    [
        ("marginal", None),
        ("BP", "Belief Propagation (BP)"),
        ("message", "clauses advise it by messages"),
        ("message [01]", "which means “you must be"),
        ("toxic", "form a cycle"),
        ("unit clause", None),
    ],
)
def test_the_default_movie_of_bpgd_introduces_each_term_that_it_uses(term, introduction):
    for n, m, seed in ((10, 7, 5915), (14, 9, 5128), (40, 27, 15)):
        frames = content_of(xs.bpgd(xs.random_formula(n, m=m, seed=seed), seed=seed)).frames
        texts = [
            " ".join([*frame.captions, *(style.meaning for style in entries)])
            for frame, entries in zip(frames, legends(frames), strict=True)
        ]
        uses = [text for text in texts if re.search(term, text)]
        assert introduction in uses[0] if introduction else not uses


def test_the_opening_rule_is_true_of_every_frame(alone):
    set_looks = [*styles.ASSIGNED, *styles.SET_EARLIER]
    for run, content in alone:
        system = content.factor_graph.system
        # A proof in place shows what BP knows as set, and those are the values of UCP.
        ucp = xs.unit_clause_propagation(run.formula, coins=run.coins, order=run.order)
        values = np.array(
            [[r.assignment[x] for x in xs.variables(run.formula)] for r in (run, ucp)]
        )
        for scene in content.scenes:
            is_set = np.isin(scene.nodes[: scene.n], set_looks)
            ones = np.isin(scene.nodes[: scene.n], set_looks[1::2]).astype(int)
            assert (ones == values * is_set).all(axis=1).any()
            expected = (system.rhs + system.matrix() @ ones) % 2
            shown = scene.nodes[scene.n :] != styles.FADED[1]
            assert (scene.parities == expected)[shown].all()


@settings(max_examples=15)
@given(experiments())
def test_any_small_formula_has_a_movie_in_every_view(experiment):
    G, coins, order = experiment
    runs = [algorithm(G, coins=coins, order=order) for algorithm in algorithms_for(G) * 2]
    for i, show in enumerate(VIEWS):
        for shown in ([runs[i % 3]], [runs[(i + 1) % 3]], runs[i % 2 :][:2]):
            check_words(content_of(*shown, show=show, max_frames=(2, 120, 121)[len(order) % 3]))
