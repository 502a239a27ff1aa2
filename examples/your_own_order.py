"""Does UCP do better in another order? Compare the named rules with an order of one's own."""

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
print(f"The limit for a random order is {xs.theory.success_probability(d, 3):.1%}.")
