"""Each claim in the captions of a run's movie is checked by BP and by brute force."""

import re
from collections import Counter
from itertools import pairwise, product

import networkx as nx
import oracles
import pytest

import xorsat_nx as xs
import xorsat_viz as viz
from xorsat_nx.arrays import NumberedGraph, as_sparse_run, as_system
from xorsat_viz.scenes.commentary import Commentary
from xorsat_viz.scenes.replay import Replay

VALUE = r"(x\d+) = (\d)"


def before(run, t):
    """The formula with the values of the variables that the iterations before t visit."""
    return xs.substitute(run.formula, {x: run.assignment[x] for x in run.order[: t - 1]})


def propagated(run, t):
    """The formula before iteration t, in which all that BP knows is substituted too."""
    H = xs.belief_propagation(before(run, t))
    known = {x: int(H.nodes[x]["bp_marginal"]) for x in xs.variables(H) if is_known(H, x)}
    return xs.substitute(before(run, t), known)


def is_known(H, x):
    return H.nodes[x]["bp_marginal"] != 0.5


def values_of(H, x):
    return {solution[x] for solution in oracles.solutions(H)}


def silent(run, t, x):
    return not is_known(xs.belief_propagation(before(run, t)), x)


def tells(run, t, a, x, value):
    return xs.belief_propagation(before(run, t)).edges[x, a]["bp_to_variable"] == int(value)


def contradict(run, t, a, x, b):
    return tells(run, t + 1, a, x, 0) and tells(run, t + 1, b, x, 1)


def sets(run, t, how, x, value):
    (step,) = [step for step in run.steps if step.variable == x]
    return step.value == int(value) and (step.cause == "free") == (how != "The run sets")


def has_one_left(run, t, a, x, origin, value):
    others = {y: int(bit) for y, bit in re.findall(VALUE, origin)}
    H = xs.substitute(run.formula, others)
    assert others.items() <= run.assignment.items()
    return xs.equations(H, [a]) == [f"{x} = {value}"]


def is_risky(run, t, kind, x, value):
    is_right = run.assignment[x] == int(value)
    needed = values_of(before(run, t), x) == {int(value)}
    return x == run.order[t - 1] and needed and silent(run, t, x) and is_right == (kind == "luck")


def show_together(run, t, names, x, value):
    clauses = re.findall(r"a\d+", names)
    H = xs.subformula(propagated(run, t), clauses)
    return values_of(H, x) == {int(value)} and all(len(H[a]) >= 2 for a in clauses)


def form_a_cycle(run, t, names):
    H = xs.subformula(propagated(run, t + 1), re.findall(r"a\d+", names))
    return {degree for _, degree in H.degree} == {2} and not oracles.solutions(H)


def is_fixed(run, t, x, verdict):
    fixed = len(values_of(before(run, t), x)) == 1
    expected = "fixed, but BP misses" if silent(run, t, x) else "fixed, and BP sees"
    return verdict == (expected if fixed else "not fixed")


def misses(run, t, count):
    fixed = oracles.null_variables(before(run, t))
    return int(count) == sum(silent(run, t, x) for x in fixed)


def is_violated(run, t, a):
    H = run.formula_at(t)
    return a in H and not H[a]


CLAIMS = {
    r"(a\d+) \((.*?)\)": lambda run, t, a, text: xs.equations(run.formula, [a]) == [text],
    r"No message tells (x\d+)": silent,
    r"(?<!\n)(a\d+)(?: \(.*?\))? tells (x\d+) to be (\d)(?=.*\. )": tells,
    r"each other:\n(a\d+) tells (x\d+) to be 0, but (a\d+)": contradict,
    rf"(A coin sets|The run chooses|The run sets) {VALUE}": sets,
    r"(a\d+) \(.*\) has only (x\d+) left(.*)\n.* must be (\d)": has_one_left,
    rf"(luck|fatal): every solution left has {VALUE}": is_risky,
    rf"Together, ([a\d, nd]*) show that {VALUE}": show_together,
    r"Now ([a\d, nd]*) have two unknown": form_a_cycle,
    r"(x\d+) is (not fixed|fixed, \w+ BP \w+)": is_fixed,
    r"BP misses (\d+)": misses,
    r"(a\d+) now says 0 = 1": is_violated,
    r"No solution is left": lambda run, t: not oracles.solutions(before(run, t)),
    r"2-core: (\d+)": lambda run, t, n: int(n) == len(xs.variables(xs.two_core(run.formula_at(t)))),
}


@pytest.mark.slow
def test_every_claim_of_a_caption_is_true():
    checked = Counter()
    algorithms = xs.unit_clause_propagation, xs.bpgd, xs.decimation_process
    for seed, algorithm in product(range(7), algorithms):
        G = xs.random_formula(9, m=7, planted=True, seed=seed)
        run = algorithm(G, order="random", seed=seed)
        for show in ("assignment", "bp", "exact", "core"):
            movie = viz.animate(run, show=show, pos=nx.circular_layout(G), max_frames=1000)
            for frame, (pattern, holds) in product(movie._content.frames, CLAIMS.items()):
                t = int(frame.clock.split()[1]) if frame.clock.startswith("iteration") else 0
                for claim in re.finditer(pattern, frame.captions[0]):
                    assert holds(run, t, *claim.groups()), (seed, algorithm, show, claim)
                    checked[pattern] += 1
    assert checked.keys() == CLAIMS.keys()


@pytest.mark.parametrize("show", ["assignment", "bp"])
@pytest.mark.parametrize("order", ["xy", "yx"])
def test_two_runs_part_at_a_choice(show, order):
    G = xs.from_equations("x + y = 0")
    runs = [xs.unit_clause_propagation(G, order=list(order), coins=[coin, 0]) for coin in (0, 1)]
    (parting,) = [text for text in viz.animate(*runs, show=show).captions if "differ" in text]
    assert parting == "\n".join(f"The runs first differ: here {order[0]} = {v}." for v in (0, 1))


def test_a_run_that_copies_ucp_does_not_credit_bp():
    run = xs.sparse.bpgd(xs.sparse.random_formula(6, 2.2, seed=72, planted=True), seed=72)
    first = xs.sparse.unit_clause_propagation(run.formula, seed=72).conflict_times[0] + 1
    frames = viz.animate(run, max_frames=1000)._content.frames
    copying = [frame.clock for frame in frames if "copies" in frame.captions[0]]
    assert copying == [f"iteration {t}" for t in range(first, 7)] != []
    assert frames[-1].captions[0].endswith(f"From iteration {first} on, the steps are UCP's.")


def test_a_frame_of_several_iterations_counts_its_free_and_its_forced_steps():
    G = xs.random_formula(60, 1.8, seed=1)
    run = xs.unit_clause_propagation(G, seed=1)
    replay = Replay(as_sparse_run(run), NumberedGraph(as_system(G)))
    for since, t in pairwise([0, 10, 20, 30]):
        causes = [step.cause for step in run.steps if since < step.t <= t]
        counts = re.match(
            r"(\d+) free choices? and (\d+) forced", Commentary(replay).iterations(since, t)
        )
        assert list(map(int, counts.groups())) == [causes.count("free"), causes.count("forced")]
