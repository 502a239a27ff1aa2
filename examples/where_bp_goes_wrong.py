"""Find the variables that are fixed although Belief Propagation (BP) gives them the marginal 1/2.

In a large formula there are many such variables between two times of the decimation: condensation
and BP's recovery. The time theta is the share of the variables that have been assigned.
"""

import numpy as np

import xorsat_nx as xs
import xorsat_viz as viz

n = 30_000
d = 2.4
F = xs.sparse.random_formula(n, d, seed=1)
times = xs.sparse.freezing_times(F)
limits = xs.theory.critical_times(d, 3)
start, end = limits.condensation, limits.bp_recovery
print(f"For large n, Belief Propagation is wrong from theta = {start:.3f} to {end:.3f}.")
for theta in (0.05, 0.11, 0.2):
    wrong = np.count_nonzero((times.exact <= theta * n) & (theta * n < times.bp))
    print(f"At theta = {theta} it misses {wrong:,} fixed variables, out of {n:,} variables.")
viz.plot_decimation(F).figure.savefig("curves.png")

# A small formula shows the same error of BP, just before a run's fatal choice.
run = xs.bpgd(xs.random_formula(40, m=27, seed=15), seed=15)
viz.draw(run.formula_at(run.doomed_at - 1), show="exact").figure.savefig("misjudged.png")
