"""Between condensation and its recovery, BP calls variables uniform that are fixed."""

import numpy as np

import xorsat_nx as xs
import xorsat_viz as viz

n = 30_000
d = 2.4
F = xs.sparse.random_formula(n, d, seed=1)
times = xs.sparse.freezing_times(F)
limits = xs.theory.critical_times(d, 3)
start, end = limits.condensation, limits.bp_recovery
print(f"For large n, BP is wrong from theta = {start:.3f} to {end:.3f}.")
for theta in (0.05, 0.11, 0.2):
    wrong = np.count_nonzero((times.exact <= theta * n) & (theta * n < times.bp))
    print(f"At theta = {theta} it misjudges {wrong:,} of {n:,} variables.")
viz.plot_decimation(F).figure.savefig("curves.png")

# The same in small: the formula just before a run's fatal choice.
run = xs.bpgd(xs.random_formula(40, m=27, seed=15), seed=15)
viz.draw(run.formula_at(run.doomed_at - 1), show="exact").figure.savefig("misjudged.png")
