"""Every sentence of a movie of the cascades is checked against the run, by other means."""

import pickle
import re

import numpy as np
import pytest
from PIL import Image

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_viz.style import styles

S = xs.sparse
RUN = S.unit_clause_propagation(S.random_formula(3000, 2.3, seed=9), seed=9)
THEORY = {"θ^*": "reconstruction", "θ_cond": "condensation", "θ_*": "bp_recovery"}


def numbers(text):
    return [int(each.replace(",", "")) for each in re.findall(r"(?<![x\d])\d[\d,]*\b", text)]


def known_fixed_and_frozen(run, t):
    """Masks of the formula that the first t variables leave."""
    F = xs.SparseFormula(run.formula.matrix[:, run.order[t:]])
    marks = S.warning_propagation(F).marks
    return marks == "n", S.null_variables(F), marks == "f"


def check(sentence, run, ucp):
    """Give the topic of a sentence, if it is true."""
    t, *said = numbers(
        re.sub(r"\(predicted.*?\)", "", sentence).replace("From the start", "0")
    ) or [0]
    sizes = np.bincount(ucp.assigned_at, minlength=len(run.order) + 1)
    violated = S.violated_clauses(run.formula, run.assignment)
    if "(WP) freezes" in sentence:
        _, fixed, frozen = known_fixed_and_frozen(run, t)
        assert said == [(frozen & ~fixed).sum()] and said[0] > len(run.order) / 10
        return "frozen"
    if "BP cannot see it" in sentence:
        known, fixed, _ = known_fixed_and_frozen(run, t)
        assert said[0] == (fixed & ~known).sum() > len(run.order) / 10
        if said[1:]:
            guesses = [step.t for step in ucp.steps if step.cause == "free" and step.t > t]
            assert said[1] == np.isin(guesses[: said[2]], ucp.risky_times).sum()
        return "fixed"
    if "no solution is left" in sentence:
        assert S.is_satisfiable(run.formula_at(t - 1)) and not S.is_satisfiable(run.formula_at(t))
        assert f"x{run.order[t - 1] + 1} = {run.coins[t - 1]}," in sentence
        return "fatal"
    if "has no solution" in sentence:
        assert not S.is_satisfiable(run.formula)
        return "unsatisfiable"
    if "sets off" in sentence:
        assert said == [sizes[t] - 1] and sizes[t] > len(run.order) / 10
        return "avalanche"
    if "runs into conflicts" in sentence:
        closed_at = run.formula.matrix.multiply(run.assigned_at).max(axis=1).toarray().ravel()
        assert t == np.count_nonzero(closed_at[violated] == sizes.argmax())
        return "conflicts"
    if "contradict each other" in sentence:
        assert ucp.conflict_times[0] == sizes.argmax()
        return "contradiction"
    if "largest size" in sentence:
        assert said == [sizes[t]] == [sizes[1:].max()] and (sizes[t + 1 :] < sizes[t]).all()
        return "largest"
    if "form a toxic cycle" in sentence:
        assert t == 0 or S.find_toxic_cycle(ucp.formula_at(t - 1)) is None
        assert said[0] in {len(cycle) // 2 for cycle in S.toxic_cycles(ucp.formula_at(t))}
        return "toxic"
    if "for the first time" in sentence:
        assert t == run.conflict_times[0]
        return "first conflict"
    if "The run fails" in sentence:
        assert [t, *said] == [len(run.formula.rhs[violated]), run.formula.n_clauses]
        return "fails"
    if "The run succeeds" in sentence:
        assert not len(run.formula.rhs[violated]) and t == run.formula.n_clauses
        return "succeeds"
    assert sentence.startswith(("Dots are variables", "Each variable of the cycle"))
    return "ring" if "cycle" in sentence else "opening"


@pytest.mark.slow
def test_every_sentence_is_true_on_30_runs():
    stories = {}
    for seed, d in enumerate(np.linspace(1.5, 3.2, 30).tolist()):
        F = S.random_formula(800, d, seed=seed)
        ucp = S.unit_clause_propagation(F, seed=seed)
        run = S.bpgd(F, seed=seed, after_conflict="bp") if seed % 4 == 3 else ucp
        movie = viz.animate(run, max_frames=2)
        stories[d] = [check(sentence, run, ucp) for sentence in dict.fromkeys(movie.captions)]
        assert ("fatal" in stories[d]) == bool(run.doomed_at)

        # A jump is told exactly if this run has it. At this size, some runs below d_min have one.
        frozen = S.freezing_times(F)
        times = np.arange(801)[:, None]
        most = {
            "frozen": ((frozen.wp <= times) & (times < frozen.exact)).sum(axis=1).max(),
            "fixed": ((frozen.exact <= times) & (times < frozen.bp)).sum(axis=1).max(),
            "avalanche": np.bincount(frozen.bp).max(),
        }
        for topic, count in most.items():
            assert (topic in stories[d]) == (count >= 1.5 * 800 ** (2 / 3))
    assert len(set().union(*stories.values())) == 14  # every kind of sentence
    assert all("fixed" in topics for d, topics in stories.items() if d > 2.25)


@pytest.fixture(scope="module")
def movie():
    return viz.animate(RUN)


@pytest.mark.slow
def test_it_stops_at_each_event_and_spreads_the_avalanche_from_its_root(movie):
    frames = movie._content.frames
    stops = [frame for frame in frames if frame.seconds > 1]
    times = [numbers(frame.clock) for frame in stops]
    assert times == [[0], [280], [369], [371], [445], [445], []]
    assert [frame.time for frame in frames] == sorted(frame.time for frame in frames)

    parents = movie._content.forest.parents
    spread = [f.scenes[0].nodes == styles.DOTS[1] for f in frames if "sets off" in f.captions[0]]
    sizes = [int(reached.sum()) for reached in spread]
    assert len(set(sizes)) > 10 and sizes == sorted(sizes) and sizes[-1] == 1469
    assert all(reached[parents[reached]].all() and reached[444] for reached in spread)


@pytest.mark.slow
def test_the_transitions_are_named_only_where_the_formula_has_limits():
    def named(run, **options):
        captions = " ".join(viz.animate(run, max_frames=2, **options).captions)
        return {name: numbers(t)[0] for name, t in re.findall(r"(θ\S+) n = ([\d,]+)", captions)}

    limits = xs.theory.critical_times(3 * RUN.formula.n_clauses / 3000, 3)
    expected = {name: round(3000 * getattr(limits, field)) for name, field in THEORY.items()}
    assert named(RUN, limits=True) == expected
    assert named(RUN, limits=False) == {}
    assert named(S.unit_clause_propagation(RUN.formula, order="degree", seed=9)) == {}


@pytest.mark.slow
def test_the_saved_movie_lasts_at_most_40_seconds_and_its_pickle_shows_the_same(movie, tmp_path):
    movie.save(tmp_path / "run.gif", dpi=20)
    with Image.open(tmp_path / "run.gif") as gif:
        durations = [gif.seek(i) or gif.info["duration"] for i in range(gif.n_frames)]
    assert 25_000 < sum(durations) <= 40_000
    assert len(movie._content.charts) == 1
    assert pickle.loads(pickle.dumps(movie)).frame(50, dpi=40) == movie.frame(50, dpi=40)


@pytest.mark.slow
def test_below_d_min_the_movie_cuts_to_the_ring_of_its_loop():
    runs = (
        S.unit_clause_propagation(S.random_formula(600, 1.8, seed=s), seed=s) for s in range(50)
    )
    run = next(run for run in runs if run.first_toxic_cycle)
    movie = viz.animate(run, max_frames=10)
    (ring,) = (frame for frame in movie._content.frames if frame.proof)
    assert movie.frame(movie._content.frames.index(ring), dpi=20).height == 144
    names = {text.get_text() for text in ring.proof.draw(None).texts}
    assert {f"x{x + 1}" for x in ring.scenes[0].loop} <= names
    assert set(ring.scenes[0].loop) == set(run.first_toxic_cycle[1][::2])


def test_two_runs_need_the_factor_graph():
    with pytest.raises(xs.FormulaError, match="other needs a factor graph"):
        viz.animate(RUN, RUN, show="cascades")
