"""Compare random formulas with spatially coupled ones, which are chains of overlapping formulas.

Peeling solves a random formula only up to the average degree d_core. It solves a coupled formula
nearly up to d_sat, the degree above which random formulas have no solution.
"""

import numpy as np
import scipy.sparse as sp

import xorsat_nx as xs
from xorsat_nx.experiments import Sweep, run_sweep, summarize

BLOCKS = 40
WINDOW = 3


def coupled(n, d, k, seed):
    """Make a formula whose variables lie in a row of blocks.

    Each clause takes its variables from a window of neighbouring blocks. The blocks at both ends
    lie in fewer windows, so their average degree is lower than d. Peeling starts in these blocks,
    and travels inwards as a wave.
    """
    size = n // BLOCKS
    rng = np.random.default_rng(seed)
    windows = []
    sides = []
    for first in range(BLOCKS - WINDOW + 1):
        F = xs.sparse.random_formula(WINDOW * size, k=k, m=round(d * size / k), seed=rng)
        A = F.matrix
        windows.append(sp.csr_array((A.data, A.indices + first * size, A.indptr), (A.shape[0], n)))
        sides.append(F.rhs)
    return xs.SparseFormula(sp.vstack(windows), np.concatenate(sides))


def core_share(run):
    return xs.sparse.two_core(run.formula).variables.mean()


print(f"d_core = {xs.theory.d_core(3):.3f} and d_sat = {xs.theory.d_sat(3):.3f}")
print("formulas      d  solved  share in the core")
settings = {"n": 200_000, "d": [2.4, 2.55, 2.7, 2.85], "rule": "peeling", "measures": core_share}
for generator in (None, coupled):
    trials = run_sweep(Sweep(**settings, generator=generator), 2, workers=1)
    for each in summarize(trials):
        name = each.generator or "random"
        share = each.means["core_share"]
        print(f"{name:8} {each.d:6.2f} {each.success_rate:7.0%} {share:18.1%}")
