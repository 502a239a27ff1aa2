"""Count the risky choices of a run, which are coin tosses for variables that are already fixed.

With r risky choices, Unit Clause Propagation (UCP) and Belief Propagation Guided Decimation (BPGD)
succeed with probability 2^-r. Above the average degree d_min, r grows in proportion to n.
"""

import matplotlib.pyplot as plt
import numpy as np

import xorsat_nx as xs

G = xs.random_formula(40, m=27, seed=15)
runs = [xs.unit_clause_propagation(G, seed=seed) for seed in range(100)]
print(f"On a small formula the risky choices are in the iterations {runs[0].risky_times.tolist()}.")
print(f"So Unit Clause Propagation succeeds with probability {xs.success_probability(G)}.")
print(f"Of {len(runs)} runs, {sum(run.success for run in runs)} succeeded.")

n = 20_000
degrees = np.linspace(1.8, 2.7, 10)
shares = []
print(f"These are the numbers r of risky choices on formulas with n = {n:,} variables:")
for seed, d in enumerate(degrees):
    F = xs.sparse.random_formula(n, m=round(d * n / 3), planted=True, seed=seed)
    r = len(xs.sparse.unit_clause_propagation(F, seed=seed).risky_times)
    shares.append(r / n)
    limit = xs.theory.risky_share(d, 3)
    print(f"d = {d:.1f}: r = {r:>5,}, so r / n = {r / n:.4f}, and its limit is {limit:.4f}.")

figure, ax = plt.subplots(layout="constrained")
grid = np.linspace(degrees[0], xs.theory.d_sat(3), 200)
ax.plot(grid, xs.theory.risky_share(grid, 3), color="black", label="limit for large n")
ax.plot(degrees, shares, "o", color="#D55E00", label=f"one formula with n = {n:,}")
ax.axvline(xs.theory.d_min(3), color="grey", linestyle=":", label=r"$d_\mathrm{min}$")
ax.set(xlabel="average degree d, for k = 3", ylabel="risky choices per variable, r / n")
ax.set_title("UCP and BPGD succeed with probability $2^{-r}$")
ax.legend(loc="upper center")
figure.savefig("risky-choices.png")
