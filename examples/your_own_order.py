"""Compare the success of Unit Clause Propagation under the named rules and in your own order."""

from collections import Counter

import numpy as np

import xorsat_nx as xs

n = 2000
d = 1.8
trials = 200
rules = ["random", "shortest-clause", "degree", "peeling"]
successes = Counter()
for seed in range(trials):
    F = xs.sparse.random_formula(n, d, seed=seed)
    orders = {rule: rule for rule in rules}
    orders["low degree first"] = np.argsort(F.matrix.sum(axis=0), kind="stable")
    for name, order in orders.items():
        successes[name] += xs.sparse.unit_clause_propagation(F, seed=seed, order=order).success

for name, count in successes.items():
    print(f"{name:<17} {count:>3} of {trials} runs succeed")
limit = xs.theory.success_probability(d, 3)
print(f"For large n, {limit:.1%} of the runs in a random order succeed.")
