"""Measure how many clauses it takes to prove that a choice was fatal.

Below the average degree d_min, which is 2 for these formulas, a few clauses are enough. Above
d_min the number of clauses grows in proportion to the number of variables n.
"""

from statistics import median

import xorsat_viz as viz
from xorsat_nx.experiments import Sweep, run_sweep

sweep = Sweep(n=[250, 1000, 4000], d=[1.6, 1.8, 2.0, 2.2, 2.4, 2.6], measures="proof")
trials = run_sweep(sweep, 30, workers=1)

for d in (1.8, 2.4):
    for n in sweep.n:
        sizes = [trial.measured["proof_size"] for trial in trials if (trial.n, trial.d) == (n, d)]
        size = median(filter(None, sizes))  # a run without a fatal choice has the size 0
        print(f"d = {d}, n = {n:>5,}: the median proof has {size:g} clauses, or {size / n:.3f} n.")

viz.plot_proof_sizes(trials).figure.savefig("proof-sizes.png")
