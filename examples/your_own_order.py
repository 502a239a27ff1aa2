"""Does UCP do better if it visits the variables of high degree first?"""

import numpy as np

import xorsat_nx as xs

n, d, trials = 2000, 1.8, 200
successes = {"as given": 0, "high degree first": 0, "low degree first": 0}
for seed in range(trials):
    F = xs.sparse.random_formula(n, d, seed=seed)
    by_degree = np.argsort(F.matrix.sum(axis=0), kind="stable")
    for name, order in zip(successes, (None, by_degree[::-1], by_degree), strict=True):
        successes[name] += xs.sparse.unit_clause_propagation(F, seed=seed, order=order).success

for name, count in successes.items():
    print(f"{name:<18} {count} of {trials} runs succeed")
print(f"The limit for the given order is {xs.theory.success_probability(d, 3):.1%}.")
