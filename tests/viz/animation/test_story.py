"""What the movie of a run says is compared with the run, with brute force and with the stills."""

import re
from itertools import groupby

import networkx as nx
import oracles
import pytest
from hypothesis import given, settings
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
    """The first frame of each iteration."""
    return [
        next(alike) for clock, alike in groupby(frames, lambda f: f.clock) if "iteration" in clock
    ]


@pytest.mark.slow
@settings(max_examples=60)
@given(experiments())
def test_each_frame_of_bpgd_shows_the_messages_that_give_the_next_value(experiment):
    H, coins, order = experiment
    run = xs.bpgd(H, coins=coins, order=order)
    for step, frame in zip(
        run.steps, announcing(frames_of(run, max_frames=TIME_FOR_ALL)), strict=True
    ):
        x = step.variable
        (scene,) = frame.scenes
        expected = {
            "free": ("BP marginal 1/2", "A coin sets"),
            "forced": (f"BP marginal {step.value}", "The run sets"),
            "conflict": ("receives both 0 and 1", "By convention,"),
        }
        meaning, action = expected[step.cause]
        assert meanings(run, scene.nodes)[x] == meaning
        assert f"{action} {x} = {step.value}." in frame.captions[0]
        halos = meanings(run, scene.halos)
        assert [y for y in halos if halos[y] == "next variable"] == [x]
        nodes = xs.variables(H) + xs.clauses(H)
        ends = NumberedGraph(as_system(H)).edges
        picked = {nodes[ends[edge, 1]] for edge, _ in scene.picked}
        assert set(re.findall(r"a\d+", frame.captions[0])) == picked


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", [xs.unit_clause_propagation, xs.bpgd, xs.decimation_process])
def test_the_exact_view_marks_what_bp_misses_and_tells_each_risky_choice(algorithm):
    seen = set()
    for seed in range(25):
        H = xs.random_formula(9, m=7, planted=True, seed=seed)
        run = algorithm(H, seed=seed)
        lucky = set()
        frames = frames_of(run, show="exact")
        for frame in announcing(frames)[: run.doomed_at]:
            x = run.order[frame.time]
            rest = xs.substitute(H, {y: run.assignment[y] for y in run.order[: frame.time]})
            marginals = nx.get_node_attributes(xs.belief_propagation(rest), "bp_marginal")
            missed = {y for y in oracles.null_variables(rest) if marginals[y] == 0.5}
            halos = meanings(run, frame.scenes[0].halos)
            assert {y for y in halos if "missed" in halos[y]} == missed
            assert {y for y in halos if halos[y] == "lucky choice"} == lucky

            said = " ".join(each.captions[0] for each in frames if each.clock == frame.clock)
            risks = re.findall(r"(luck|fatal):", said)
            assert len(risks) == (x in missed and algorithm is not xs.decimation_process)
            seen.update(risks)
            lucky |= {x} if risks else set()
    assert seen == (set() if algorithm is xs.decimation_process else {"luck", "fatal"})


def test_the_demos_proof_has_the_five_clauses_of_ucp():
    assert len(BPGD.fatal_certificate) == 10
    assert "Together, a3, a7, a11, a12 and a24 show" in " ".join(
        viz.animate(BPGD, pos=POS).captions
    )


def test_a_formula_without_a_solution_gets_the_proof_of_that():
    run = xs.bpgd(xs.from_clauses([[1, 2], [1, -2]]), seed=1)
    assert frames_of(run)[3].captions == ["Together, a1 and a2 show that 0 = 1."]
    assert frames_of(run)[4].proof.draw.func is viz.draw_certificate


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "d", "show", "seconds"),
    [
        (150, 1.0, "exact", 60),
        (40, 1.5, "assignment", 60),
        (150, 2.4, "bp", 130),
        (600, 3.2, "assignment", 130),
    ],
)
def test_a_movie_takes_a_minute_and_a_failure_with_its_proofs_a_little_longer(n, d, show, seconds):
    run = xs.sparse.bpgd(xs.sparse.random_formula(n, d, seed=3), seed=3)
    assert run.success == (seconds == 60)
    assert seconds / 2 < sum(frame.seconds for frame in frames_of(run, show=show)) <= seconds


def test_only_a_lost_run_is_said_to_have_no_solution_left():
    frames = [frame for frame in frames_of(RUN) if frame.captions[0].startswith("Fast")]
    said = [("No solution" in frame.captions[0]) for frame in frames]
    assert said == [frame.time >= RUN.doomed_at for frame in frames]
    assert set(said) == {False, True}


def test_the_view_is_checked_and_has_a_default():
    assert "Belief Propagation" in frames_of(BPGD)[1].captions[0]
    assert "free choice" in frames_of(RUN)[1].captions[0] == frames_of(BPGD, RUN)[1].captions[0]
    with pytest.raises(xs.FormulaError, match="show must be one of assignment, bp, wp, core"):
        viz.animate(RUN, show="plain")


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
    ],
)
def test_the_title_names_the_rule(run, title):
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
