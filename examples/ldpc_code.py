"""Decode erasures in a low-density parity-check (LDPC) code.

The script measures how many bits Belief Propagation (BP) and Gaussian elimination recover, and
compares both with the limits for large random codes that have the same degrees.
"""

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
print(f"For large n, Belief Propagation (BP) decodes if up to {thresholds.bp:.1%} is erased.")
print(f"Gaussian elimination decodes if up to {thresholds.exact:.1%} is erased.")

# Let the bits arrive in a random order. One pass then gives the result for every erasure rate.
found = xs.experiments.decimation_curves(code, order="random", seed=1)
print("The share of all bits that are known after decoding:")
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
