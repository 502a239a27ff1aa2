"""Small formulas with every oddity: mixed lengths, empty and repeated clauses, idle variables."""

from hypothesis import strategies as st

import xorsat_nx as xs


@st.composite
def formulas(draw, max_variables=8, lengths=(0, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 5), max_clauses=10):
    n = draw(st.integers(0, max_variables))
    rng = draw(st.randoms(use_true_random=True))
    # Half of the formulas have no short clauses, so that runs get past iteration 0.
    choices = [k for k in lengths if k > 1] if draw(st.booleans()) else lengths
    clauses = [
        [rng.choice((x, -x)) for x in rng.sample(range(1, n + 1), min(n, rng.choice(choices)))]
        for _ in range(draw(st.integers(0, max_clauses)))
    ]
    return xs.from_clauses(clauses, [rng.randrange(2) for _ in clauses], n=n)


@st.composite
def experiments(draw, **options):
    """A formula, with coins and an order for it."""
    G = draw(formulas(**options))
    rng = draw(st.randoms(use_true_random=True))
    variables = xs.variables(G)
    return G, [rng.randrange(2) for _ in variables], rng.sample(variables, len(variables))
