"""Run Unit Clause Propagation on a million variables, and draw its first conflict."""

import xorsat_nx as xs
import xorsat_viz as viz

F = xs.sparse.random_formula(10**6, 1.8, seed=3)
run = xs.sparse.unit_clause_propagation(F, seed=3)
conflict = run.conflicts[0]
print(F, run, conflict, sep="\n")
viz.draw_conflict(run).figure.savefig("conflict.png")

viz.draw(F, around=conflict.cycle[0], depth=2).figure.savefig("neighbourhood.png")
