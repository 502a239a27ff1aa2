"""An LDPC code on the erasure channel, against a random code with the same degrees."""

from collections import Counter

import xorsat_nx as xs
import xorsat_viz as viz

# An irregular code of rate 1/2. For your own, use xs.sparse.read_formula("code.alist").
columns = [2] * 2400 + [3] * 2400 + [8] * 1200
rows = [7] * 2400 + [8] * 600
code = xs.sparse.configuration_formula(columns, rows, planted=True, seed=1)
H = code.matrix
n = code.n_variables
print(f"The code has {n:,} bits and rate {xs.sparse.nullity(code) / n:.3f}.")

# Receiving the share θ of the bits is decimation up to time θ, so 1 - θ is the erasure rate.
ensemble = xs.theory.Ensemble(Counter(H.sum(axis=0)), Counter(H.sum(axis=1)))
thresholds = ensemble.erasure_thresholds()
print(f"For large n, BP corrects up to {thresholds.bp:.1%} of erasures.")
print(f"Elimination corrects up to {thresholds.exact:.1%}.")

# One random order of arrival decodes every erasure rate at once.
found = xs.experiments.decimation_curves(code, order="random", seed=1)
print("erased   known to BP (limit)   to elimination (limit)")
for erased in (0.40, 0.48, 0.55):
    t = round((1 - erased) * n)
    limit = ensemble.curves(1 - erased)
    by_bp = f"{found.bp[t] / n:.1%} ({limit.bp:.1%})"
    by_elimination = f"{found.exact[t] / n:.1%} ({limit.exact:.1%})"
    print(f"{erased:6.0%} {by_bp:>21} {by_elimination:>24}")

# The plot finds the same ensemble by itself. Where a designed code leaves the dotted curves, its
# structure or its small size matters.
viz.plot_decimation(code, order="random", seed=1).figure.savefig("code-and-ensemble.png")
