"""What the movie of a run says is compared with the run, with brute force and with the stills."""

import re
from itertools import groupby, pairwise

import networkx as nx
import oracles
import pictures
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure
from strategies import experiments

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.arrays import NumberedGraph, as_system
from xorsat_viz.animation.renderer import Renderer
from xorsat_viz.style import styles

G = xs.random_formula(40, m=27, seed=15)
POS = nx.circular_layout(G)
RUN = xs.unit_clause_propagation(G, seed=15)
BPGD = xs.bpgd(G, seed=15)
TIME_FOR_ALL = 10_000  # as max_frames


def frames_of(*runs, **options):
    H = runs[0].formula
    pos = nx.circular_layout(H if isinstance(H, nx.Graph) else xs.from_sparse(H))
    return viz.animate(*runs, pos=pos, chart=False, **options)._content.frames


def meanings(run, indices):
    """The line of the legend for each node that has a style or a halo."""
    nodes = xs.variables(run.formula) + xs.clauses(run.formula)
    pairs = zip(nodes, indices, strict=True)
    return {node: styles.STYLES[i].meaning for node, i in pairs if i != styles.NO_HALO}


def announcing(frames):
    return [frame for frame in frames if frame.clock.startswith("before")]


@pytest.mark.slow
@settings(max_examples=60)
@given(experiments())
def test_each_frame_of_bpgd_shows_the_messages_that_give_the_next_value(experiment):
    H, coins, order = experiment
    run = xs.bpgd(H, coins=coins, order=order)
    frames = announcing(frames_of(run, max_frames=TIME_FOR_ALL))
    assert len(frames) == len(order)
    for step, frame in zip(run.steps, frames, strict=True):
        x = step.variable
        (scene,) = frame.scenes
        beliefs = xs.belief_propagation(run.formula_at(step.t - 1))
        marginal = {0: "0", 0.5: "1/2", 1: "1"}[beliefs.nodes[x]["bp_marginal"]]
        assert frame.clock == f"before iteration {step.t}: {x} has the BP marginal {marginal}"
        assert meanings(run, scene.nodes)[x] == f"BP marginal {marginal}"
        halos = meanings(run, scene.halos)
        assert [y for y in halos if halos[y] == "next variable"] == [x]

        (caption,) = frame.captions
        for a, message in re.findall(r"(a\d+) sends (?:the message )?(\d)", caption):
            assert beliefs.edges[x, a]["bp_to_variable"] == int(message)
        nodes = xs.variables(H) + xs.clauses(H)
        ends = NumberedGraph(as_system(H)).edges
        picked = {nodes[ends[edge, 1]] for edge, _ in scene.picked}
        assert set(re.findall(r"(a\d+) sends", caption)) == picked or "oxic" in caption
        if certain := re.search(r"certain of (\d+)", caption):
            marginals = nx.get_node_attributes(beliefs, "bp_marginal").values()
            assert int(certain[1]) == sum(each != 0.5 for each in marginals)
        if not caption.startswith(("Fast forward", "A toxic", "Toxic")):
            subject = "A coin" if step.cause == "free" else "The run"
            assert f"BP marginal {marginal}. {subject} sets {x} = {step.value}." in caption


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd, xs.decimation_process])
def test_the_exact_view_tells_what_bp_misses_and_which_choices_are_luck(algorithm):
    seen = set()
    for seed in range(25):
        H = xs.random_formula(9, m=7, planted=True, seed=seed)
        run = algorithm(H, seed=seed)
        lucky = set()
        for frame in announcing(frames_of(run, show="exact", max_frames=TIME_FOR_ALL)):
            if frame.time == run.doomed_at:
                break
            x = run.order[frame.time]
            rest = xs.substitute(H, {y: run.assignment[y] for y in run.order[: frame.time]})
            marginals = nx.get_node_attributes(xs.belief_propagation(rest), "bp_marginal")
            fixed = oracles.null_variables(rest)
            missed = {y for y in fixed if marginals[y] == 0.5}
            halos = meanings(run, frame.scenes[0].halos)
            assert {y for y in halos if "missed" in halos[y]} == missed
            assert {y for y in halos if halos[y] == "lucky choice"} == lucky
            assert ("is not fixed" in frame.clock) == (x not in fixed)
            assert ("BP misses that" in frame.clock) == (x in missed)

            (caption,) = frame.captions
            count = re.search(r"BP misses (\d+)", caption)
            assert "oxic" in caption or int(count[1] if count else 0) == len(missed)
            is_risky = x in missed and algorithm is not xs.decimation_process
            needed = oracles.solutions(rest)[0][x]
            for word, value in (("luck", needed), ("fatal", 1 - needed)):
                happens = is_risky and run.assignment[x] == value
                assert (f"{word}: every solution left has {x} = {needed}" in caption) == happens
                seen |= {word} if happens else set()
            if is_risky:
                lucky.add(x)
    assert seen == (set() if algorithm is xs.decimation_process else {"luck", "fatal"})


def written(ax):
    return [ax.get_title(), *sorted(text.get_text() for text in pictures.texts(ax))]


@pytest.mark.slow
@pytest.mark.parametrize("run", [RUN, BPGD], ids=["ucp", "bpgd"])
def test_the_fatal_choice_and_the_first_conflict_are_followed_by_their_proofs(run):
    content = viz.animate(run, pos=POS)._content
    cuts = [(before, frame) for before, frame in pairwise(content.frames) if frame.proof]
    renderer = Renderer(content, 30)
    expected = [("is fatal", viz.draw_fatal_choice), ("Conflict", viz.draw_conflict)]
    for (before, frame), (news, draw) in zip(cuts, expected, strict=True):
        assert news in before.captions[0]
        assert frame.seconds >= 6
        (ax,) = renderer.proof_figure(frame).axes
        width, height = ax.bbox.size / ax.figure.bbox.size
        assert width > 0.9 and height > 0.7
        own = draw(run, ax=Figure((12.8, 7.2)).add_subplot())
        assert frame.captions[0].startswith(own.get_title().split("\n")[0])
        assert "0 = 1" in " ".join(written(ax)) or draw is viz.draw_fatal_choice


def test_a_formula_without_a_solution_gets_the_proof_of_that():
    run = xs.bpgd(xs.from_clauses([[1, 2], [1, -2]]), seed=1)
    assert frames_of(run)[2].captions[0].endswith("2 clauses sum to 0 = 1.")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "d", "show", "beside"),
    [
        (40, 2.1, "assignment", False),
        (40, 2.1, "bp", True),
        (150, 2.4, "bp", False),
        (150, 1.0, "exact", False),
        (600, 3.2, "assignment", False),
    ],
)
def test_a_movie_takes_at_most_a_minute_and_each_caption_can_be_read(n, d, show, beside):
    F = xs.sparse.random_formula(n, d, seed=3)
    run = xs.sparse.bpgd(F, seed=3)
    frames = frames_of(run, *[xs.sparse.bpgd(F, seed=4)] * beside, show=show)
    assert 15 < sum(frame.seconds for frame in frames) <= 60
    for captions, same in groupby(frames, key=lambda frame: frame.captions):
        characters = len("".join(set(captions)))
        assert sum(frame.seconds for frame in same) >= max(1.5, characters / 20) - 1e-9
    if not run.success and not beside:
        last_proof = max(i for i, frame in enumerate(frames) if frame.proof)
        assert sum(frame.seconds for frame in frames[last_proof + 1 : -1]) < 5


def test_only_a_lost_run_is_said_to_have_no_solution_left():
    frames = [frame for frame in frames_of(BPGD) if frame.captions[0].startswith("Fast")]
    said = [("No solution" in frame.captions[0]) for frame in frames]
    assert said == [frame.time >= BPGD.doomed_at for frame in frames]
    assert set(said) == {False, True}


def test_the_view_is_checked_and_has_a_default():
    assert frames_of(BPGD)[1].clock == frames_of(BPGD, show="bp")[1].clock != "iteration 1"
    assert frames_of(RUN)[1].clock == frames_of(BPGD, RUN)[1].clock == "iteration 1"
    with pytest.raises(xs.FormulaError, match="show must be one of assignment, bp, wp, core"):
        viz.animate(RUN, show="plain")


def test_no_two_swatches_of_the_legend_look_alike():
    for show in ("assignment", "bp", "exact"):
        content = viz.animate(BPGD, show=show, pos=POS, chart=False)._content
        renderer = Renderer(content, 20)
        renderer.render(content.frames[8])
        pictures.assert_swatches_differ(renderer.figure.axes[-1])


def test_a_formula_is_run_as_the_explorer_runs_it():
    for seed in (None, 15):
        run = xs.unit_clause_propagation(G, seed=seed or 0)
        options = {"pos": POS, "chart": False, "max_frames": 5}
        assert viz.animate(G, seed=seed, **options).captions == viz.animate(run, **options).captions
    with pytest.raises(xs.FormulaError, match="a run has its coins already"):
        viz.animate(RUN, seed=1)


def first(H):
    return xs.variables(H)[0], None


@pytest.mark.parametrize(
    ("run", "title"),
    [
        (
            xs.unit_clause_propagation(G, order="peeling", seed=1),
            "Unit Clause Propagation, peeling order",
        ),
        (xs.decimate(G, first, seed=1), "Unit Clause Propagation, rule “first”"),
        (xs.bpgd(G, seed=15), "BP Guided Decimation"),
        (
            xs.sparse.bpgd(xs.to_sparse(G), seed=15),
            "BP Guided Decimation\nFrom iteration 10 on, the steps are UCP's.",
        ),
    ],
)
def test_the_title_names_the_rule_and_says_if_ucp_stands_in(run, title):
    assert viz.animate(run, pos=POS, chart=False, max_frames=2)._content.titles == [title]


@pytest.mark.slow
def test_a_large_movie_labels_exactly_the_nodes_that_a_frame_names():
    H = xs.random_formula(150, 2.5, seed=400)
    nodes = xs.variables(H) + xs.clauses(H)
    content = viz.animate(xs.unit_clause_propagation(H, seed=400), chart=False)._content
    renderer = Renderer(content, 20)
    most = 0
    for frame in content.frames:
        if frame.seconds > 1 and not frame.proof:
            renderer.render(frame)
            named = set(re.findall(r"[ax]\d+", frame.captions[0]))
            assert {nodes[i] for i in renderer.canvases[0].labelled} == named
            most = max(most, len(named))
    assert most >= 4
