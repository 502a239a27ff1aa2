"""Find a formula's 2-core and solutions, and what Belief Propagation learns from a few values."""

import xorsat_nx as xs
import xorsat_viz as viz

G = xs.random_formula(40, m=33, planted=True, seed=2)  # or xs.read_formula("yours.cnf")
core = xs.two_core(G)
print(f"{len(xs.variables(G))} variables, {len(xs.clauses(G))} clauses, rank {xs.rank(G)}")
print(f"The 2-core has {len(xs.variables(core))} variables.")
print(f"There are {xs.count_solutions(G)} solutions.")
viz.draw(G, show="core").figure.savefig("core.png")

solution = xs.solve(G)
H = xs.belief_propagation(xs.substitute(G, {x: solution[x] for x in xs.variables(G)[:8]}))
known = [x for x in xs.variables(H) if H.nodes[x]["bp_marginal"] != 0.5]
print("Given eight values of a solution, Belief Propagation knows the values of", *known)
viz.draw(H).figure.savefig("messages.png")
