"""An LDPC code on the erasure channel: BP decoding against the best possible decoding."""

import numpy as np

import xorsat_nx as xs
import xorsat_viz as viz

rng = np.random.default_rng(1)


def gallager_code(n):
    """Three checks on each bit, six bits in each check. Yours: xs.sparse.read_formula(path)."""
    band = np.kron(np.eye(n // 6, dtype=int), np.ones(6, int))
    return xs.SparseFormula(np.vstack([rng.permutation(band, axis=1) for _ in range(3)]))


code = gallager_code(1200)
print(f"{code} has rate {xs.sparse.nullity(code) / code.n_variables:.4f}")

(word,) = xs.sparse.sample_solutions(code, 1, seed=1)
for erased in (0.35, 0.46, 0.55):
    received = np.flatnonzero(rng.random(len(word)) > erased)
    rest = xs.sparse.substitute(code, {i: word[i] for i in received})
    by_bp = np.mean(xs.sparse.belief_propagation(rest).marginals != 0.5)
    at_best = np.mean(xs.sparse.null_variables(rest))
    print(f"{erased:.0%} erased: BP recovers {by_bp:.0%} of them, elimination {at_best:.0%}")

small = gallager_code(18)
viz.draw(small, viz.layout(small, kind="tanner")).figure.savefig("tanner-graph.png")
